//! Evaluates features in the nodes of a search, from the differences between them.

mod cover;
mod denotation;
mod envelope;
mod fan_in;
mod graph;
mod network;
mod paths;
mod reach;
mod sensitivity;
mod subjects;
mod update;

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use envelope::Envelopes;
use graph::{Graph, Operation, Place, Sort};
use network::Network;
use subjects::Counted;

use super::expression::{ExpressionId, ExternalFeature, Feature, INFINITY};
use super::rules::Sketch;
use crate::support::{Monitor, Result};
use crate::task::{
    Argument, AtomId, Influence, LeadTest, Node, ObjectId, PredicateId, State, StateModel,
};

/// What a call of an external feature is counted as. Its real cost is unknown.
const WORK_PER_CALL: usize = 200;
/// The [`Evaluator::cost`] of an operation that searches through a role.
const SEARCH_COST: usize = 100;

enum Reading {
    Graph {
        place: Place,
        /// The operations under it that can change.
        schedule: Vec<Place>,
        counted: Option<Counted>,
        cost: usize,
    },
    GoalCount,
    External(Arc<dyn ExternalFeature>),
}

fn cost_of(operation: &Operation) -> usize {
    match operation {
        Operation::Distance(..) | Operation::Toward(..) | Operation::Plus(_) => SEARCH_COST,
        Operation::Reach(..) | Operation::Compose(..) | Operation::Product(..) => 10,
        _ => 1,
    }
}

pub(crate) struct Evaluator<'a> {
    pub monitor: &'a Monitor<'a>,
    network: Network<'a>,
    envelopes: Envelopes,
    readings: Vec<Reading>,
    /// An external feature can move with any action.
    pub opaque: Influence,
    /// The flips that the network has been told of.
    applied: Vec<AtomId>,
    /// By atom: the influence of its becoming true, once it is known.
    influences: Vec<Option<Influence>>,
    arguments: Vec<Argument<'static>>,
}

impl<'a> Evaluator<'a> {
    /// `shown` are the expressions whose members will be asked for.
    pub fn new(
        Sketch { expressions, features, .. }: &Sketch,
        shown: &[ExpressionId],
        model: &impl StateModel<'a>,
    ) -> Result<Self> {
        let (state, monitor) = (model.state(), model.monitor());
        let graph = Graph::new(expressions, state);
        let mut outputs: Vec<_> = shown.iter().map(|&id| graph.places[id]).collect();
        for feature in features {
            if let Feature::Expression(id) = feature {
                outputs.push(graph.places[*id]);
            }
        }
        let network = Network::new(graph, &outputs, state, monitor)?;
        let mut opaque = Influence::empty();
        let mut readings = Vec::new();
        for (number, feature) in features.iter().enumerate() {
            monitor.spend(network.denotations.len())?;
            readings.push(match *feature {
                Feature::Expression(id) => {
                    let place = network.graph.places[id];
                    let mut schedule = network.graph.dependencies(&[place]);
                    schedule.retain(|&place| network.fluent[place]);
                    let cost =
                        schedule.iter().map(|&p| cost_of(&network.graph.operations[p])).sum();
                    Reading::Graph { place, schedule, counted: Counted::of(place, &network), cost }
                }
                Feature::GoalCount => Reading::GoalCount,
                Feature::External(ref external) => {
                    opaque |= Influence::raising(number).either_way();
                    Reading::External(external.clone())
                }
            });
        }
        Ok(Self {
            monitor,
            envelopes: Envelopes::new(&network, model),
            network,
            readings,
            opaque,
            applied: Vec::new(),
            influences: Vec::new(),
            arguments: Vec::new(),
        })
    }

    /// The influence that stands for a rise of this feature.
    pub fn rise(&self, feature: usize) -> Influence {
        match self.readings[feature] {
            Reading::GoalCount => Influence::RAISES_GOAL_COUNT,
            _ => Influence::raising(feature),
        }
    }

    /// Whether no two features have the same [`Self::rise`].
    pub fn tells_features_apart(&self) -> bool {
        self.readings.len() <= Influence::FEATURES
    }

    /// A value that the feature never exceeds.
    pub fn ceiling(&self, feature: usize) -> u64 {
        let Reading::Graph { place, .. } = self.readings[feature] else { return INFINITY };
        match self.network.graph.operations[place] {
            Operation::IsZero(_) | Operation::Less(..) => 1,
            _ => INFINITY,
        }
    }

    /// Whether the feature may take a search through a whole role.
    pub fn is_dear(&self, feature: usize) -> bool {
        self.cost(feature) >= SEARCH_COST
    }

    /// A rough measure of the time that the feature takes.
    pub fn cost(&self, feature: usize) -> usize {
        match &self.readings[feature] {
            Reading::Graph { cost, .. } => *cost,
            Reading::GoalCount => 0,
            Reading::External(_) => usize::MAX,
        }
    }

    /// How the features, the goal count aside, can move when such an atom becomes true.
    pub fn influence_of(&self, predicate: PredicateId, arguments: &[Argument]) -> Influence {
        let mut influence = self.opaque;
        if self.network.reads(predicate) {
            let movements =
                sensitivity::movements(&self.network, &self.envelopes, predicate, arguments);
            for (feature, reading) in self.readings.iter().enumerate() {
                if let Reading::Graph { place, .. } = *reading {
                    if movements[place].gain.is_some() {
                        influence |= Influence::raising(feature);
                    }
                    if movements[place].loss.is_some() {
                        influence |= Influence::raising(feature).reversed();
                    }
                }
            }
        }
        influence
    }

    /// The same for one atom.
    pub fn influence(&mut self, atom: AtomId, state: &State) -> Influence {
        let known = self.influences.get(atom.index()).copied().flatten();
        known.unwrap_or_else(|| self.learn_influence(atom, state))
    }

    #[cold]
    fn learn_influence(&mut self, atom: AtomId, state: &State) -> Influence {
        let mut arguments = std::mem::take(&mut self.arguments);
        arguments.clear();
        arguments.extend(state.arguments(atom).iter().map(|&object| Argument::One(object)));
        let influence = self.influence_of(state.predicate(atom), &arguments);
        self.arguments = arguments;
        self.influences.resize(state.atom_count(), None);
        *self.influences[atom.index()].insert(influence)
    }

    /// The objects of which a schema's lead must be one, for its action at the root to raise or
    /// lower the feature, if that can be told.
    pub fn subjects(
        &mut self,
        (feature, must_rise): (usize, bool),
        is_lead: &LeadTest,
        state: &State,
    ) -> Result<Option<FixedBitSet>> {
        self.enter(&[], state);
        match &self.readings[feature] {
            Reading::Graph { schedule, counted: Some(Counted { set, rises, inputs }), .. }
                if *rises == must_rise && inputs.iter().all(|&(p, at)| is_lead(p, at)) =>
            {
                self.network.refresh(schedule)?;
                Ok(Some(self.network.denotations[*set].objects_at(0)))
            }
            _ => Ok(None),
        }
    }

    /// Goes to the node that [`Self::value`] will be asked about.
    pub fn enter(&mut self, flips: &[AtomId], state: &State) {
        const FEW: usize = 16;
        let keeps = |atom: &AtomId, list: &[AtomId]| flips.len() <= FEW && list.contains(atom);
        for atom in self.applied.iter().filter(|atom| !keeps(atom, flips)) {
            self.network.toggle(*atom, state);
        }
        let known = self.applied.len();
        for atom in flips {
            if self.network.reads(state.predicate(*atom)) {
                if !keeps(atom, &self.applied[..known]) {
                    self.network.toggle(*atom, state);
                }
                self.applied.push(*atom);
            }
        }
        self.applied.drain(..known);
    }

    /// Makes the node that was last entered the root.
    pub fn commit(&mut self) {
        self.applied.clear();
    }

    /// The value of a feature in `node`, which was the last to be entered.
    pub fn value(&mut self, feature: usize, node: &Node, state: &State) -> Result<u64> {
        match &self.readings[feature] {
            Reading::Graph { place, schedule, .. } => {
                self.network.refresh(schedule)?;
                Ok(self.network.denotations[*place].value)
            }
            Reading::GoalCount => Ok(u64::from(node.unmet_goals)),
            Reading::External(external) => {
                self.monitor.spend(WORK_PER_CALL)?;
                self.monitor.check()?;
                self.monitor.call_out(|| external.value(state, node))
            }
        }
    }

    /// Enters a node, and gives the values of all features there.
    pub fn values(&mut self, node: &Node, state: &State) -> Result<Vec<u64>> {
        self.enter(node.flips, state);
        (0..self.readings.len()).map(|feature| self.value(feature, node, state)).collect()
    }

    /// The objects or pairs of one of the shown expressions, in the node last entered.
    pub fn members(&mut self, expression: ExpressionId) -> Result<Vec<Vec<ObjectId>>> {
        let place = self.network.graph.places[expression];
        self.network.refresh(&self.network.graph.dependencies(&[place]))?;
        let denotation = &self.network.denotations[place];
        let spell = |(a, b)| if denotation.sort == Sort::Role { vec![a, b] } else { vec![a] };
        Ok(denotation.elements().map(spell).collect())
    }
}

#[cfg(test)]
mod tests;
