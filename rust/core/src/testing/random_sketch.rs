//! Random features over a task's predicates, and rules that can be followed.

use super::{PlainTask, plain_values};
use crate::sketch::{Change, Distance, Expression, ExpressionId, Feature, Rule, Sketch};
use crate::support::Random;
use crate::task::{PredicateId, Task};

struct Maker<'a> {
    task: &'a Task,
    random: &'a mut Random,
    expressions: Vec<Expression>,
}

impl Maker<'_> {
    fn add(&mut self, expression: Expression) -> ExpressionId {
        self.expressions.push(expression);
        self.expressions.len() - 1
    }

    fn primitive(&mut self, arity: usize) -> Expression {
        let arities = &self.task.arities;
        let fitting: Vec<_> = (3..arities.len()).filter(|&p| arities[p] >= arity).collect();
        let predicate = self.random.pick(&fitting);
        let first = self.random.below(arities[predicate]);
        Expression::Primitive {
            predicate: PredicateId(predicate as u32),
            positions: (first..first + arity).map(|p| p % arities[predicate]).collect(),
            in_goal: self.random.percent(20),
        }
    }

    /// A concept, of arity 1, or a role.
    fn set(&mut self, arity: usize, depth: usize) -> ExpressionId {
        use Expression::*;
        let below = depth.saturating_sub(1);
        let expression = match (arity, self.random.below(if depth == 0 { 5 } else { 15 })) {
            (1, 0) => {
                let object = self.random.below(self.task.objects) as u32;
                self.random.pick(&[Top, Bottom, Nominal(object), Nominal(object), Nominal(object)])
            }
            (2, 0) if self.random.percent(30) => AllPairs,
            (_, 0..5) => self.primitive(arity),
            (_, 5) => Not(self.set(arity, below)),
            (_, 6) => And(self.set(arity, below), self.set(arity, below)),
            (_, 7) => Or(self.set(arity, below), self.set(arity, below)),
            (_, 8) => Diff(self.set(arity, below), self.set(arity, below)),
            (1, 9 | 10) => Some(self.set(2, below), self.set(1, below)),
            (1, 11) => All(self.set(2, below), self.set(1, below)),
            (1, 12) => Equal(self.set(2, below), self.set(2, below)),
            (1, 13) => Subset(self.set(2, below), self.set(2, below)),
            (1, _) => Projection(self.set(2, below), self.random.below(2)),
            (_, 9) => Compose(self.set(2, below), self.set(2, below)),
            (_, 10) => Restrict(self.set(2, below), self.set(1, below)),
            (_, 11) => Identity(self.set(1, below)),
            (_, 12) => Toward(self.set(2, below), self.set(1, below)),
            _ => {
                let role = self.set(2, below);
                self.random.pick(&[Inverse(role), Plus(role), Star(role)])
            }
        };
        self.add(expression)
    }

    fn feature(&mut self, depth: usize) -> ExpressionId {
        use Expression::{Count, Empty, Inclusion, InfiniteIfEmpty, Not};
        let arity = self.random.pick(&[1, 1, 2]);
        let set = self.set(arity, depth);
        let expression = match self.random.below(17) {
            13.. => {
                let (role, targets) = (self.primitive(2), self.primitive(1));
                let related = Expression::Some(self.add(role), self.add(targets));
                let (other, related) = (self.set(1, depth), self.add(related));
                let both = self.random.pick(&[
                    Expression::And(other, related),
                    Expression::Diff(other, related),
                    Expression::Diff(related, other),
                ]);
                let both = self.add(both);
                self.random.pick(&[Empty(both), Count(both)])
            }
            10 => {
                let (count, constant) = (self.add(Count(set)), self.random.below(3) as u64);
                let other = if self.random.percent(70) {
                    self.feature(0)
                } else {
                    self.add(Expression::Number(constant))
                };
                self.random.pick(&[
                    Expression::Sum(count, other),
                    Expression::Less(count, other),
                    Expression::Less(other, count),
                    Expression::SameNumber(count, other),
                ])
            }
            11 | 12 => {
                let predicate = 3 + self.random.below(self.task.arities.len() - 3);
                let arguments = (0..self.task.arities[predicate])
                    .map(|_| self.random.below(self.task.objects) as u32)
                    .collect();
                let holds = Expression::Holds {
                    predicate: PredicateId(predicate as u32),
                    arguments,
                    in_goal: self.random.percent(10),
                };
                let (atom, other) = (self.add(holds.clone()), self.add(Empty(set)));
                self.random.pick(&[
                    holds,
                    Expression::And(atom, other),
                    Expression::Or(atom, other),
                ])
            }
            0 => Empty(set),
            1 => Not(self.add(Empty(set))),
            2 => Inclusion(set, self.set(arity, depth)),
            3 => {
                let kinds = [
                    [Distance::Concept, Distance::ConceptSum],
                    [Distance::Role, Distance::RoleSum],
                ];
                let operands = [set, self.set(2, 0), self.set(arity, 1)];
                Expression::Distance(self.random.pick(&kinds[arity - 1]), operands)
            }
            4 => InfiniteIfEmpty(self.add(Count(set)), self.set(1, 0)),
            _ => Count(set),
        };
        self.add(expression)
    }
}

/// A sketch without rules.
pub(crate) fn random_features(
    task: &Task,
    count: usize,
    depth: usize,
    random: &mut Random,
) -> Sketch {
    let mut maker = Maker { task, random, expressions: Vec::new() };
    let mut feature = || match maker.random.percent(12) {
        true => Feature::GoalCount,
        false => Feature::Expression(maker.feature(depth)),
    };
    let features = (0..count).map(|_| feature()).collect();
    Sketch { features, expressions: maker.expressions, rules: Vec::new() }
}

/// Its rules lead along some states of the task. Random rules are too seldom satisfied.
pub(crate) fn guided_sketch(plain: &PlainTask, random: &mut Random) -> Sketch {
    let mut sketch = random_features(&plain.task, 1 + random.below(4), random.below(3), random);
    let mut state = plain.initial.clone();
    for _ in 0..1 + random.below(3) {
        let reached = plain.reachable(&state, 200);
        let before = plain_values(&sketch, plain, &state);
        state = random.pick(&reached[reached.len() / 3..]);
        let mut rule = Rule { conditions: Vec::new(), effects: Vec::new() };
        for (feature, after) in plain_values(&sketch, plain, &state).into_iter().enumerate() {
            let zeroness = if after > 0 { Change::Positive } else { Change::Zero };
            let changes = match after.cmp(&before[feature]) {
                std::cmp::Ordering::Less => [Change::Decrease, Change::NoIncrease],
                std::cmp::Ordering::Equal => [Change::Same, Change::NoIncrease],
                std::cmp::Ordering::Greater => [Change::Increase, Change::NoDecrease],
            };
            let [tight, loose] = changes;
            let choices = [tight, tight, tight, tight, zeroness, loose, Change::Any];
            rule.effects.push((feature, random.pick(&choices)));
            rule.conditions.extend(random.percent(20).then_some((feature, before[feature] > 0)));
        }
        sketch.rules.push(rule);
    }
    sketch
}
