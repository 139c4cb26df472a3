//! A small ground task as IW(2) sees it: states as sets of literals, and their operators in
//! batches.
//!
//! Such a search has thousands of nodes even when the task has only hundreds of atoms. So it pays
//! to ground the task once, and to get each successor from two masks.

use super::generator::Generator;
use super::instantiate::instantiate;
use super::reachability::{Actions, explore};
use super::task::{GroundTask, Literal, OperatorId};
use crate::support::{Lists, Monitor, Result, Word, bits};
use crate::task::{AtomId, Influence, PredicateId, State, Task};

/// Every successor costs time in the number of atoms, and with more the joins are as quick. It also
/// keeps a state within the 64 words of [`bits::for_each_of`].
const MOST_ATOMS: usize = 2048;
/// The most states in a batch: one for each bit of a word.
pub(crate) const BATCH: u32 = Word::BITS;

/// A state is some of these, which the compiler handles in one go. Each atom has the bit with its
/// number. After those come the bits for being false, where novelty counts that.
pub(crate) type Block = [Word; 4];

/// An effect on an atom that the features or the goal can see.
#[derive(Clone, Copy)]
pub(crate) struct VisibleEffect {
    literal: Literal,
    pub atom: AtomId,
    /// If it changes the atom: how the features can move, and by how much the unmet goals rise.
    pub movements: Influence,
    pub goal_change: i32,
}

pub(crate) struct GroundModel {
    /// By bit, the literal: the atom's number in the search, and its value.
    pub literals: Vec<(AtomId, bool)>,
    pub blocks: usize,
    /// By operator, in the order of the labels.
    pub labels: Lists<u32>,
    pub influences: Vec<Influence>,
    /// The bits that it sets, and for each block those that it keeps and those that it sets.
    pub sets: Lists<u32>,
    masks: Vec<[Block; 2]>,
    visible: Lists<VisibleEffect>,
    /// One for all operators, and one for those with a visible effect.
    generators: [Generator; 2],
    /// By atom, and by operator: the states of the batch in which it holds, or is applicable.
    columns: Vec<Word>,
    root_columns: Vec<Word>,
    states_of: Vec<Word>,
    /// The operators that are applicable in any, and by state those that are in it.
    applicable: Vec<Word>,
    pub operators_of: [Vec<OperatorId>; BATCH as usize],
}

impl GroundModel {
    /// The task has no axioms, and its goals are literals. It gives `None` if the ground task is
    /// too large, or has a disjunction or a conditional effect. Nothing is simplified away, since
    /// novelty and features read every atom. `rise` tells how the features can move when one
    /// becomes true.
    pub fn new(
        task: &Task,
        state: &mut State,
        mut rise: impl FnMut(AtomId, &State) -> Influence,
        monitor: &Monitor,
    ) -> Result<Option<Self>> {
        let mut reachable = explore(task, Actions::All, monitor)?;
        reachable.sort_actions()?;
        let is_plain =
            |task: &GroundTask| task.rules.heads.len() + task.operators.conditions.len() == 0;
        let task = instantiate(task, reachable)?;
        let Some(task) = task.filter(|task| task.atoms() <= MOST_ATOMS && is_plain(task)) else {
            return Ok(None);
        };
        let intern =
            |fact: &[u32]| (state.intern(PredicateId(fact[0]), fact[1..].iter().copied()), true);
        let mut literals: Vec<_> = task.facts.iter().map(intern).collect();
        let (mut bit_of, mut effect_of) = (Vec::new(), Vec::new());
        for literal in (0..2 * task.atoms() as u32).map(Literal) {
            let (atom, value) = (literals[literal.atom()].0, literal.is_positive());
            let is_extra = !value && state.counts_when_false(state.predicate(atom));
            literals.extend(is_extra.then_some((atom, false)));
            bit_of.push(value.then_some(literal.atom()).or(is_extra.then(|| literals.len() - 1)));
            let is_goal = |literal| i32::from(task.goal.binary_search(&literal).is_ok());
            let goal_change = is_goal(!literal) - is_goal(literal);
            let movements = rise(atom, state).reversed_unless(value);
            effect_of.push(VisibleEffect { literal, atom, movements, goal_change });
        }
        let blocks = literals.len().div_ceil(256).max(1);
        let (mut masks, mut influences, mut sets, mut visible) =
            (Vec::new(), Vec::new(), Lists::default(), Lists::default());
        for effects in task.operators.effects.iter() {
            monitor.spend(effects.len() + blocks)?;
            let own = masks.len();
            masks.resize(own + blocks, [[Word::MAX; 4], [0; 4]]);
            for (side, literal) in effects.iter().flat_map(|&effect| [(0, !effect), (1, effect)]) {
                if let Some(bit) = bit_of[literal.index()] {
                    bits::assign(&mut masks[own + bit / 256][side], bit % 256, side == 1);
                }
            }
            sets.push(effects.iter().filter_map(|effect| Some(bit_of[effect.index()]? as u32)))?;
            let influence = |effect: &VisibleEffect| {
                effect.movements
                    | Influence::of_change(Influence::RAISES_GOAL_COUNT, 0, effect.goal_change)
            };
            let seen = effects.iter().map(|effect| effect_of[effect.index()]);
            visible.push(seen.clone().filter(|effect| influence(effect) != Influence::empty()))?;
            influences.push(seen.fold(Influence::empty(), |all, effect| all | influence(&effect)));
        }
        let all = Generator::new(&task, monitor)?;
        let seen = all.restricted(|operator| influences[operator as usize] != Influence::empty());
        Ok(Some(Self {
            generators: [all, seen],
            columns: Vec::new(),
            root_columns: vec![0; task.atoms()],
            states_of: vec![0; influences.len()],
            applicable: vec![0; bits::words_for(influences.len())],
            operators_of: std::array::from_fn(|_| Vec::new()),
            labels: task.operators.labels,
            literals,
            blocks,
            influences,
            sets,
            masks,
            visible,
        }))
    }

    /// The root of a search's state, which the batches from now on differ little from.
    pub fn enter_root(&mut self, state: &State) -> Vec<Block> {
        let mut root = vec![[0; 4]; self.blocks];
        for (bit, &(atom, value)) in self.literals.iter().enumerate() {
            bits::assign(root.as_flattened_mut(), bit, state.holds_at_root(atom) == value);
        }
        for (column, &(atom, _)) in self.root_columns.iter_mut().zip(&self.literals) {
            *column = Word::from(state.holds_at_root(atom)).wrapping_neg();
        }
        root
    }

    #[inline(always)]
    pub fn apply(&self, operator: OperatorId, state: &[Block], successor: &mut [Block]) {
        let masks = &self.masks[operator as usize * successor.len()..][..successor.len()];
        for ((new, old), [kept, set]) in successor.iter_mut().zip(state).zip(masks) {
            *new = std::array::from_fn(|word| old[word] & kept[word] | set[word]);
        }
    }

    /// Those of an operator's visible effects that change something in a state.
    pub fn changes(
        &self,
        operator: OperatorId,
        state: &[Block],
    ) -> impl Iterator<Item = &VisibleEffect> {
        self.visible[operator].iter().filter(|effect| !effect.literal.holds(state.as_flattened()))
    }

    /// Sets `operators_of` for up to [`BATCH`] states, laid end to end. It finds all operators, or
    /// only those with a visible effect. Gives the units of work.
    pub fn find_applicable(
        &mut self,
        states: &[Block],
        root: &[Block],
        only_visible: bool,
    ) -> usize {
        let (count, root) = (states.len() / self.blocks, root.as_flattened());
        self.columns.clone_from(&self.root_columns);
        for (place, state) in states.chunks_exact(self.blocks).enumerate() {
            let flipped = |word| state.as_flattened()[word] ^ root[word];
            bits::for_each_of(bits::words_for(self.columns.len()), flipped, |bit| {
                self.columns.get_mut(bit).into_iter().for_each(|column| *column ^= 1 << place);
            });
        }
        let generator = &self.generators[usize::from(only_visible)];
        let all = &mut vec![Word::MAX >> (BATCH as usize - count); generator.depth + 1];
        let holds =
            |l: Literal| self.columns[l.atom()] ^ Word::from(!l.is_positive()).wrapping_neg();
        let work = generator.find(all, holds, |operator, states| {
            self.states_of[operator as usize] = states;
            bits::insert(&mut self.applicable, operator as usize);
        });
        // Going through the bit set puts each state's operators in the order of their labels.
        self.operators_of[..count].iter_mut().for_each(Vec::clear);
        for (word, operators) in self.applicable.iter_mut().enumerate() {
            for operator in bits::ones_in(word, std::mem::take(operators)) {
                let states = bits::ones_in(0, self.states_of[operator]);
                states.for_each(|state| self.operators_of[state].push(operator as OperatorId));
            }
        }
        work + count
    }
}
