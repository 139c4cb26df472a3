import pytest


@pytest.fixture
def planned():
    """Solves a problem through unified-planning, whose own validator must accept any plan."""
    from unified_planning.engines import SequentialPlanValidator

    from siwr.unified_planning import register

    def solve(problem, timeout=60, **params):
        register(problem.environment)
        with problem.environment.factory.OneshotPlanner(name="siwr", params=params) as planner:
            result = planner.solve(problem, timeout=timeout)
        if result.plan is not None:
            validator = SequentialPlanValidator(environment=problem.environment)
            # It runs plans with costs that are only partly defined, but does not declare so.
            validator.skip_checks = problem.kind.has_undefined_initial_numeric()
            assert validator.validate(problem, result.plan).status
        return result

    return solve
