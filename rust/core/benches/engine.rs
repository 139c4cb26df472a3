//! Successors, novelty and features, on a robot that marks the cells of a square grid.

use std::hint::black_box;

use criterion::{BatchSize, Criterion, criterion_group, criterion_main};
use siwr_core::{
    Change, Demand, Distance, Effect, Ending, Expression, Feature, Formula, LiftedAtom,
    LiftedModel, Limits, Monitor, Node, Options, PredicateId, Rule, Schema, Sketch, State,
    StateModel, Task, Term, Transition, siw_r,
};

const CELL: PredicateId = PredicateId(0);
const NEXT: PredicateId = PredicateId(1);
const AT: PredicateId = PredicateId(2);
const MARKED: PredicateId = PredicateId(3);

fn atom(predicate: PredicateId, variables: &[u32]) -> LiftedAtom {
    LiftedAtom { predicate, terms: variables.iter().copied().map(Term::Variable).collect() }
}

fn schema(
    parameters: usize,
    needs: Vec<LiftedAtom>,
    adds: LiftedAtom,
    deletes: Vec<LiftedAtom>,
) -> Schema {
    let effect =
        Effect { variables: vec![], condition: Formula::And(vec![]), adds: vec![adds], deletes };
    let precondition = Formula::And(needs.into_iter().map(Formula::Atom).collect());
    Schema { parameters, precondition, effects: vec![effect] }
}

/// The goal is to mark every cell.
fn grid(side: u32, robots: u32) -> Task {
    let cells = 0..side * side;
    let right = cells.clone().filter(|cell| (cell + 1) % side != 0).map(|cell| (cell, cell + 1));
    let down = (0..side * (side - 1)).map(|cell| (cell, cell + side));
    let marked =
        |cell| Formula::Atom(LiftedAtom { predicate: MARKED, terms: vec![Term::Object(cell)] });
    Task {
        objects: cells.len(),
        arities: vec![1, 2, 1, 1],
        universe: CELL,
        facts: vec![
            (CELL, cells.clone().collect()),
            (NEXT, right.chain(down).flat_map(|(a, b)| [a, b, b, a]).collect()),
            (AT, (0..robots).collect()),
        ],
        schemas: vec![
            schema(1, vec![atom(AT, &[0])], atom(MARKED, &[0]), vec![]),
            schema(
                2,
                vec![atom(AT, &[0]), atom(NEXT, &[0, 1])],
                atom(AT, &[1]),
                vec![atom(AT, &[0])],
            ),
        ],
        strata: vec![],
        goals: cells.map(marked).collect(),
    }
}

fn bench_solve(
    criterion: &mut Criterion,
    name: &str,
    task: &Task,
    sketch: &Sketch,
    max_width: usize,
    solves: bool,
) {
    let monitor = Monitor::new(Limits::default());
    let setup = || LiftedModel::new(task, &monitor).unwrap();
    let run = |model: &mut LiftedModel| {
        let options = Options { min_width: max_width, max_width, ..Options::default() };
        assert_eq!(siw_r(model, sketch, options).ending == Ending::Solved, solves);
    };
    criterion.bench_function(name, |bencher| {
        bencher.iter_batched_ref(setup, run, BatchSize::LargeInput)
    });
}

fn successors(criterion: &mut Criterion) {
    let monitor = Monitor::new(Limits::default());
    for side in [30, 300] {
        let task = grid(side, 20);
        let mut model = LiftedModel::new(&task, &monitor).unwrap();
        let root = Node::root(model.state(), &[]);
        let mut expand = || {
            model.successors(&root, Demand::Every, |_: &State, step: &Transition| {
                Ok(black_box(step.action).is_empty())
            })
        };
        criterion.bench_function(&format!("successors/side {side}"), |bencher| {
            bencher.iter(&mut expand)
        });
    }
}

/// Each search runs until nothing is novel, and then gives up on a proof.
fn novelty(criterion: &mut Criterion) {
    for (width, side) in [(1, 100), (2, 12), (3, 5)] {
        let name = format!("novelty/width {width}");
        bench_solve(criterion, &name, &grid(side, 1), &Sketch::default(), width, false);
    }
}

/// Each sketch marks all cells, with one more feature that must not rise.
fn features(criterion: &mut Criterion) {
    let read = |predicate, positions: &[usize]| Expression::Primitive {
        predicate,
        positions: positions.to_vec(),
        in_goal: false,
    };
    let (next, at, unmarked, count) = (0, 1, 3, 4);
    let common = [
        read(NEXT, &[0, 1]),
        read(AT, &[0]),
        read(MARKED, &[0]),
        Expression::Not(2),
        Expression::Count(unmarked),
    ];
    let cases = [
        ("existential", vec![Expression::Some(next, unmarked), Expression::Count(5)]),
        ("closure", vec![Expression::Star(next), Expression::Some(5, at), Expression::Count(6)]),
        ("distance", vec![Expression::Distance(Distance::Concept, [at, next, 2])]),
    ];
    for (name, extra) in cases {
        let expressions = [&common[..], &extra].concat();
        let sketch = Sketch {
            features: [count, expressions.len() - 1].map(Feature::Expression).into(),
            expressions,
            rules: vec![Rule {
                conditions: vec![],
                effects: vec![(0, Change::Decrease), (1, Change::NoIncrease)],
            }],
        };
        bench_solve(criterion, &format!("features/{name}"), &grid(30, 1), &sketch, 1, true);
    }
}

criterion_group!(benches, successors, novelty, features);
criterion_main!(benches);
