//! The form of a learned sketch, which terminates by construction.
//!
//! A draft is a list of steps. Each has an *aim*, such as to lower a count, and becomes one rule: it
//! makes progress on its own aim, leaves the aims of the earlier steps as they are, and may do
//! anything to the later ones. So every rule lowers the list of aims in lexicographic order, and
//! that cannot go on for ever. A step's *guards* only narrow its rule, so they keep this true.

use indexmap::IndexSet;

use super::batch::{Reading, States, like_root};
use super::pool::{Counted, Pool};
use crate::sketch::{Change, Expression, ExpressionId, Feature, Rule, Sketch};

/// What a rule asks of a count. The first four can be aims.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, strum::VariantArray)]
pub enum Test {
    Falls,
    Rises,
    /// It was above 0, and becomes 0.
    Empties,
    /// It was 0, and goes up.
    Fills,
    NeverRises,
    NeverFalls,
    /// It is 0 in the subgoal.
    EndsEmpty,
    /// It is above 0 there.
    EndsFilled,
    /// It is 0 at the start.
    StartsEmpty,
    /// It is above 0 there.
    StartsFilled,
}

impl Test {
    #[inline(always)]
    pub(super) fn passes(self, Reading { falls, rises, zero }: Reading) -> States {
        match self {
            Self::Falls => falls,
            Self::Rises => rises,
            Self::Empties => zero & !like_root(zero),
            Self::Fills => !zero & like_root(zero),
            Self::NeverRises => !rises,
            Self::NeverFalls => !falls,
            Self::EndsEmpty => zero,
            Self::EndsFilled => !zero,
            Self::StartsEmpty => like_root(zero),
            Self::StartsFilled => !like_root(zero),
        }
    }

    /// The states that an aim closes to all later steps.
    #[inline(always)]
    pub(super) fn disturbs(self, Reading { falls, rises, zero }: Reading) -> States {
        match self {
            Self::Falls | Self::Rises => falls | rises,
            _ => zero ^ like_root(zero),
        }
    }

    /// The other aim in the same direction.
    pub(super) fn sibling(self) -> Self {
        match self {
            Self::Falls => Self::Empties,
            Self::Empties => Self::Falls,
            Self::Rises => Self::Fills,
            _ => Self::Rises,
        }
    }

    fn is_numerical(self) -> bool {
        matches!(self, Self::Falls | Self::Rises | Self::NeverRises | Self::NeverFalls)
    }

    pub(super) fn can_aim_at(self, counted: Counted) -> bool {
        match (self, counted) {
            (Self::Falls, Counted::UnmetGoals | Counted::Role(_)) => true,
            // A count that is to rise is written as its complement, which for a role is huge.
            (Self::Falls | Self::Rises, Counted::Concept(_)) => true,
            (Self::Empties | Self::Fills, _) => counted != Counted::UnmetGoals,
            _ => false,
        }
    }

    pub(super) fn can_guard(self, counted: Counted) -> bool {
        match counted {
            _ if matches!(self, Self::Empties | Self::Fills) => false,
            Counted::UnmetGoals => self.is_numerical(),
            Counted::Flag(_) => !self.is_numerical(),
            _ => true,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Clause {
    pub test: Test,
    /// The feature's number in the pool.
    pub feature: u32,
}

/// One rule of a draft.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DraftRule {
    /// The progress that it makes.
    pub aim: Clause,
    /// Its other conditions and effects.
    pub guards: Vec<Clause>,
}

/// The steps, from the one that matters most.
pub type Draft = Vec<DraftRule>;

/// The draft of SIW. The goal count is the pool's first feature.
pub fn goal_counter() -> Draft {
    vec![DraftRule { aim: Clause { test: Test::Falls, feature: 0 }, guards: Vec::new() }]
}

pub(super) fn clauses(draft: &[DraftRule]) -> impl Iterator<Item = Clause> {
    draft.iter().flat_map(|step| [step.aim].into_iter().chain(step.guards.iter().copied()))
}

/// What a step adds to a draft's complexity, beside its feature's cost.
pub(super) const STEP_COST: u32 = 2;
/// A guard is dearer, since it is the easiest way to fit a few examples by chance.
pub(super) const GUARD_COST: u32 = 4;

pub(super) fn complexity(draft: &[DraftRule], pool: &Pool) -> u32 {
    let features: IndexSet<_> = clauses(draft).map(|clause| clause.feature as usize).collect();
    let costs = features.into_iter().map(|feature| pool.features[feature].cost);
    let steps = draft.iter().map(|step| STEP_COST + GUARD_COST * step.guards.len() as u32);
    costs.chain(steps).sum()
}

/// The ways in which a sketch reads a feature of the pool.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Form {
    Count,
    /// The count of what is outside the concept.
    Complement,
    NotEmpty,
}

/// The features of a draft's sketch.
struct Forms(IndexSet<(u32, Form)>);

impl Forms {
    fn of_aim(&mut self, Clause { test, feature }: Clause) -> usize {
        let form = match test {
            Test::Falls => Form::Count,
            Test::Rises => Form::Complement,
            _ => Form::NotEmpty,
        };
        self.0.insert_full((feature, form)).0
    }

    /// A guard reads a form that is there already, if one will do.
    fn of_guard(&mut self, Clause { test, feature }: Clause) -> (usize, Form) {
        let [first, second] = match test.is_numerical() {
            true => [Form::Count, Form::Complement],
            false => [Form::NotEmpty, Form::Count],
        };
        let has = |form| self.0.contains(&(feature, form));
        let form = if has(second) && !has(first) { second } else { first };
        (self.0.insert_full((feature, form)).0, form)
    }
}

fn rule(step: &DraftRule, aim: usize, forms: &mut Forms) -> Rule {
    let effect = match step.aim.test {
        Test::Fills => Change::Positive,
        Test::Empties => Change::Zero,
        _ => Change::Decrease,
    };
    let mut rule =
        Rule { conditions: vec![(aim, effect != Change::Positive)], effects: vec![(aim, effect)] };
    for &guard in &step.guards {
        let (feature, form) = forms.of_guard(guard);
        let effect = match (guard.test, form == Form::Complement) {
            (Test::StartsEmpty | Test::StartsFilled, _) => {
                rule.conditions.push((feature, guard.test == Test::StartsFilled));
                continue;
            }
            (Test::Falls, false) | (Test::Rises, true) => Change::Decrease,
            (Test::Rises, false) | (Test::Falls, true) => Change::Increase,
            (Test::NeverRises, false) | (Test::NeverFalls, true) => Change::NoIncrease,
            (Test::NeverFalls, false) | (Test::NeverRises, true) => Change::NoDecrease,
            (Test::Empties | Test::EndsEmpty, _) => Change::Zero,
            (Test::Fills | Test::EndsFilled, _) => Change::Positive,
        };
        rule.effects.push((feature, effect));
    }
    rule
}

/// Copies an expression of the pool, with its parts.
fn copy(id: ExpressionId, pool: &Pool, expressions: &mut IndexSet<Expression>) -> ExpressionId {
    let expression = pool.expressions[id].with_operands(|part| copy(part, pool, expressions));
    expressions.insert_full(expression).0
}

fn feature(
    number: usize,
    form: Form,
    pool: &Pool,
    expressions: &mut IndexSet<Expression>,
) -> Feature {
    let (set, whole) = match pool.counted(number) {
        Counted::UnmetGoals => return Feature::GoalCount,
        Counted::Flag(predicate) => {
            let flag = Expression::Primitive { predicate, positions: Vec::new(), in_goal: false };
            return Feature::Expression(expressions.insert_full(flag).0);
        }
        Counted::Concept(id) | Counted::Role(id) => {
            let whole = pool.features[number].within.filter(|_| form == Form::Complement);
            (copy(id, pool, expressions), whole.map(|whole| copy(whole, pool, expressions)))
        }
    };
    let mut add = |expression| expressions.insert_full(expression).0;
    let expression = match form {
        Form::Count => Expression::Count(set),
        Form::Complement => Expression::Count(add(
            whole.map_or(Expression::Not(set), |whole| Expression::Diff(whole, set))
        )),
        Form::NotEmpty => Expression::Not(add(Expression::Empty(set))),
    };
    Feature::Expression(add(expression))
}

pub(super) fn sketch(draft: &[DraftRule], pool: &Pool) -> Sketch {
    let mut forms = Forms(IndexSet::new());
    let aims: Vec<_> = draft.iter().map(|step| forms.of_aim(step.aim)).collect();
    let mut rules: Vec<_> =
        draft.iter().zip(&aims).map(|(step, &aim)| rule(step, aim, &mut forms)).collect();
    for (place, rule) in rules.iter_mut().enumerate() {
        for feature in 0..forms.0.len() {
            // A feature that a rule does not name keeps its value.
            match (aims[..place].contains(&feature), rule.effects.iter().any(|e| e.0 == feature)) {
                (true, true) => rule.effects.push((feature, Change::Same)),
                (false, false) => rule.effects.push((feature, Change::Any)),
                _ => {}
            }
        }
    }
    let mut expressions = IndexSet::new();
    let features = forms
        .0
        .iter()
        .map(|&(number, form)| feature(number as usize, form, pool, &mut expressions));
    Sketch { features: features.collect(), expressions: expressions.into_iter().collect(), rules }
}
