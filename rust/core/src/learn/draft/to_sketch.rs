//! Writes a draft out as the rules and features of a sketch.

use indexmap::IndexSet;

use super::clause::{Clause, Test};
use super::form::{Draft, DraftRule};
use crate::learn::pool::{Expressions, Pool, Sort, copy};
use crate::sketch::{Change, Expression, Feature, Rule, Sketch};

/// The ways in which a sketch reads a feature of the pool.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Form {
    /// A number, or the size of a set.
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

fn rule(own: &DraftRule, aim: usize, forms: &mut Forms) -> Rule {
    let effect = match own.aim.test {
        Test::Fills | Test::Reaches => Change::Positive,
        Test::Empties => Change::Zero,
        _ => Change::Decrease,
    };
    let mut rule =
        Rule { conditions: vec![(aim, effect != Change::Positive)], effects: vec![(aim, effect)] };
    for &guard in &own.guards {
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
            (Test::Fills | Test::Reaches | Test::EndsFilled, _) => Change::Positive,
        };
        rule.effects.push((feature, effect));
    }
    rule
}

fn feature(number: usize, form: Form, pool: &Pool, expressions: &mut Expressions) -> Feature {
    let (Some(id), traits) = (pool.expression(number), pool.features[number]) else {
        return Feature::GoalCount;
    };
    let mut copied = |id| copy(id, &|id| &pool.expressions[id], expressions);
    let (own, whole) = (copied(id), traits.within.filter(|_| form == Form::Complement).map(copied));
    let mut add = |expression| expressions.insert_full(expression).0;
    let expression = match (traits.sort, form) {
        (Sort::Truth, _) | (Sort::Number, Form::Count) => return Feature::Expression(own),
        (Sort::Number, _) => Expression::Less(add(Expression::Number(0)), own),
        (_, Form::Count) => Expression::Count(own),
        (_, Form::Complement) => Expression::Count(add(
            whole.map_or(Expression::Not(own), |whole| Expression::Diff(whole, own))
        )),
        (_, Form::NotEmpty) => Expression::Not(add(Expression::Empty(own))),
    };
    Feature::Expression(add(expression))
}

pub(in crate::learn) fn sketch(draft: &Draft, pool: &Pool) -> Sketch {
    let mut forms = Forms(IndexSet::new());
    let aims: Vec<_> = draft.rules.iter().map(|rule| forms.of_aim(rule.aim)).collect();
    let mut rules: Vec<_> =
        draft.rules.iter().zip(&aims).map(|(own, &aim)| rule(own, aim, &mut forms)).collect();
    for (place, rule) in rules.iter_mut().enumerate() {
        for earlier in (0..place).filter(|&earlier| draft.keeps(place, earlier)) {
            if draft.rules[earlier].aim.test == Test::Reaches {
                rule.conditions.push((aims[earlier], false));
            }
        }
        for feature in 0..forms.0.len() {
            // A count that stays the same keeps its other forms too. The checker must be told, since
            // it cannot know that one of them may mark a mode.
            let is_kept =
                (0..place).filter(|&earlier| draft.keeps(place, earlier)).any(|earlier| {
                    let aim = draft.rules[earlier].aim;
                    aims[earlier] == feature
                        || aim.test.is_numerical() && aim.feature == forms.0[feature].0
                });
            // A feature that a rule does not name keeps its value.
            match (is_kept, rule.effects.iter().any(|effect| effect.0 == feature)) {
                (true, true) => rule.effects.push((feature, Change::Same)),
                (false, false) => rule.effects.push((feature, Change::Any)),
                _ => {}
            }
        }
    }
    let mut expressions = Expressions::default();
    let features = forms
        .0
        .iter()
        .map(|&(number, form)| feature(number as usize, form, pool, &mut expressions));
    Sketch { features: features.collect(), expressions: expressions.into_iter().collect(), rules }
}
