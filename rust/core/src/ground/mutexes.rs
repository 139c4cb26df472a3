//! Pairs of atoms that are never true together, by the h² reachability of Haslum and Geffner.
//!
//! A pair can be reached if one operator adds both atoms, or adds one while the other is compatible
//! with its whole precondition and is not deleted. Negative and derived conditions are taken to
//! hold, so a pair that is called a mutex always is one.

use super::task::{GroundTask, Literal, OperatorId, Operators};
use crate::support::{Monitor, Result, Word, bits};

pub(crate) struct Mutexes {
    atoms: usize,
    words: usize,
    /// For each basic atom, those that it can be true with. It is among them if it can be true.
    compatible: Vec<Word>,
    reached: Vec<Word>,
    /// For each atom, the last round in which its row grew.
    grown_in: Vec<u32>,
    round: u32,
}

impl Mutexes {
    /// About the units of work that [`Self::new`] takes.
    pub fn expected_work(task: &GroundTask) -> usize {
        let (operators, atoms) = (&task.operators, task.basic_atoms());
        let Operators { preconditions, effects, conditions, consequences, .. } = operators;
        let lists = [preconditions, effects, conditions, consequences];
        let literals: usize = lists.iter().map(|list| list.items().len()).sum();
        literals * (2 + atoms / 400) + atoms * atoms / 4
    }

    pub fn new(task: &GroundTask, monitor: &Monitor) -> Result<Self> {
        let atoms = task.basic_atoms();
        let words = bits::words_for(atoms);
        let (compatible, reached) = (vec![0; atoms * words], vec![0; words]);
        let mut table =
            Self { atoms, words, compatible, reached, grown_in: vec![1; atoms], round: 1 };
        let mut initial = vec![0; words];
        task.initial.iter().for_each(|&atom| bits::insert(&mut initial, atom));
        for &atom in &task.initial {
            table.pair(atom, &initial, monitor)?;
        }
        let (mut context, mut narrower) = (vec![0; words], vec![0; words]);
        while table.grown_in.contains(&table.round) {
            table.round += 1;
            for operator in task.operators.ids() {
                table.apply(&task.operators, operator, &mut context, &mut narrower, monitor)?;
            }
        }
        Ok(table)
    }

    fn row(&self, atom: usize) -> &[Word] {
        &self.compatible[atom * self.words..][..self.words]
    }

    fn tracked<'a>(&self, all: &'a [Literal]) -> impl Iterator<Item = usize> + Clone + use<'a> {
        let atoms = self.atoms;
        all.iter().filter(move |l| l.is_positive() && l.atom() < atoms).map(|l| l.atom())
    }

    fn pair(&mut self, atom: usize, others: &[Word], monitor: &Monitor) -> Result<()> {
        bits::insert(&mut self.reached, atom);
        let mut work = 1 + self.words / 16;
        for (place, &word) in others.iter().enumerate() {
            let new = word & !self.compatible[atom * self.words + place];
            if new != 0 {
                self.compatible[atom * self.words + place] |= new;
                self.grown_in[atom] = self.round;
                for other in bits::ones_in(place, new) {
                    bits::insert(&mut self.compatible[other * self.words..], atom);
                    self.grown_in[other] = self.round;
                }
                work += new.count_ones() as usize / 4;
            }
        }
        monitor.spend(work)
    }

    /// Keeps in `context` the atoms that can hold with a condition, and tells whether it can hold.
    fn narrow(&self, context: &mut [Word], condition: &[Literal]) -> bool {
        self.tracked(condition).for_each(|atom| bits::intersect(context, self.row(atom)));
        for literal in condition.iter().filter(|l| !l.is_positive() && l.atom() < self.atoms) {
            bits::assign(context, literal.atom(), false);
        }
        self.tracked(condition).all(|atom| bits::has(context, atom))
    }

    fn apply(
        &mut self,
        operators: &Operators,
        operator: OperatorId,
        context: &mut [Word],
        narrower: &mut [Word],
        monitor: &Monitor,
    ) -> Result<()> {
        let (precondition, conditional) =
            (&operators.preconditions[operator], operators.conditional(operator));
        let last_growth = self.tracked(precondition).map(|atom| self.grown_in[atom]).max();
        monitor.spend(1)?;
        if conditional.is_empty() && last_growth.is_some_and(|round| round + 1 < self.round) {
            return Ok(());
        }
        monitor.spend((precondition.len() + 3 * conditional.len()) * (4 + self.words) / 24)?;
        context.copy_from_slice(&self.reached);
        if !self.narrow(context, precondition) {
            return Ok(());
        }
        let effects = &operators.effects[operator];
        // Any conditional effect that can fire is taken to fire along with any other.
        let mut adds: Vec<usize> = Vec::new();
        let mut can_fire = Vec::new();
        for effect in conditional {
            narrower.copy_from_slice(context);
            if self.narrow(narrower, &operators.conditions[effect]) {
                adds.extend(self.tracked(&operators.consequences[effect]));
                can_fire.push(effect);
            }
        }
        let finish = |state: &mut [Word]| {
            effects
                .iter()
                .for_each(|effect| bits::assign(state, effect.atom(), effect.is_positive()));
            adds.iter().for_each(|&atom| bits::insert(state, atom));
        };
        for effect in can_fire {
            monitor.spend(adds.len() / 8)?;
            narrower.copy_from_slice(context);
            self.narrow(narrower, &operators.conditions[effect]);
            let consequences = &operators.consequences[effect];
            consequences.iter().for_each(|literal| bits::assign(narrower, literal.atom(), false));
            finish(narrower);
            self.tracked(consequences).try_for_each(|atom| self.pair(atom, narrower, monitor))?;
        }
        finish(context);
        self.tracked(effects).try_for_each(|atom| self.pair(atom, context, monitor))
    }

    /// Whether the two literals never hold together.
    pub fn exclude(&self, a: Literal, b: Literal) -> bool {
        let is_tracked = |literal: Literal| literal.is_positive() && literal.atom() < self.atoms;
        a == !b || is_tracked(a) && is_tracked(b) && !bits::has(self.row(a.atom()), b.atom())
    }

    /// Whether no two of the literals exclude each other.
    pub fn allow(&self, literals: &[Literal]) -> bool {
        let atoms = self.tracked(literals);
        atoms.clone().all(|a| atoms.clone().all(|b| bits::has(self.row(a), b)))
    }

    /// Takes the operators and conditional effects that can never fire out of a task.
    pub fn prune(&self, task: &mut GroundTask, monitor: &Monitor) -> Result<()> {
        let (old, mut kept) = (&task.operators, Operators::default());
        for operator in old.ids() {
            let precondition = &old.preconditions[operator];
            let parts = precondition.len() + old.conditional(operator).len();
            monitor.spend(3 + (precondition.len() + 1) * parts / 8)?;
            if self.allow(precondition) {
                for effect in old.conditional(operator) {
                    let condition = &old.conditions[effect];
                    let fits =
                        |&part: &Literal| !precondition.iter().any(|&p| self.exclude(p, part));
                    if self.allow(condition) && condition.iter().all(fits) {
                        kept.push_conditional(condition, &old.consequences[effect])?;
                    }
                }
                kept.push(&old.labels[operator], precondition, &old.effects[operator])?;
            }
        }
        task.operators = kept;
        Ok(())
    }
}
