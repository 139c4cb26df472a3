//! Goes through the actions of crowded schemas, in the order of [`super::likeliest`].

use super::LiftedModel;
use super::candidates::Candidates;
use super::likeliest::{Likeliest, Stage};
use crate::support::{Result, sorted_set};
use crate::task::{AtomId, Demand, Node, ObjectId, Visitor};

/// Beside the focus, a second wide parameter takes so many objects, in case any will do.
const FEW_OTHERS: usize = 4;
const HAS_LEAD: &str = "a crowded schema has a lead";

impl LiftedModel<'_> {
    /// All stages of the schemas that are crowded at the root.
    #[inline(never)]
    pub(super) fn visit_crowded(
        &mut self,
        root: &Node,
        demand: Demand,
        visitor: &mut impl Visitor,
    ) -> Result<()> {
        self.likeliest.focus_after(None, &self.database.state);
        self.likeliest.has_narrowed = false;
        for stage in [Stage::Focus, Stage::NextFew, Stage::Rest] {
            for place in 0..self.likeliest.crowded.len() {
                let schema = self.likeliest.crowded[place];
                if self.candidates[schema] != Candidates::None
                    && self.visit_stage((schema, stage), (root, None), demand, visitor)?
                {
                    let Likeliest { crowded, steps_after, omitted, .. } = &mut self.likeliest;
                    *omitted =
                        crowded.iter().map(|&each| steps_after[each]).fold(*omitted, u32::min);
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// The first two stages of a schema that is crowded below the root.
    #[inline(never)]
    pub(super) fn visit_likeliest(
        &mut self,
        schema: usize,
        (node, since): (&Node, Option<&[AtomId]>),
        demand: Demand,
        visitor: &mut impl Visitor,
    ) -> Result<bool> {
        self.likeliest.focus_after(Some(node.action), &self.database.state);
        self.likeliest.omitted = self.likeliest.omitted.min(self.likeliest.steps_after[schema]);
        Ok(self.visit_stage((schema, Stage::Focus), (node, since), demand, visitor)?
            || self.visit_stage((schema, Stage::NextFew), (node, since), demand, visitor)?)
    }

    /// Tells whether the visitor has seen enough.
    fn visit_stage(
        &mut self,
        (schema, stage): (usize, Stage),
        (node, since): (&Node, Option<&[AtomId]>),
        demand: Demand,
        visitor: &mut impl Visitor,
    ) -> Result<bool> {
        if stage == Stage::Rest {
            self.find_rest(schema, demand)?;
            self.drop_bystanders(schema, node, demand)?;
            return self.visit_found(schema, node, visitor);
        }
        let objects = self.likeliest.objects(schema, stage);
        self.visit_objects((schema, 0), objects, (node, since), demand, visitor)
    }

    /// The actions with one of these objects for the wide parameter at this `level`. The wider ones
    /// are bound.
    fn visit_objects(
        &mut self,
        (schema, level): (usize, usize),
        objects: Vec<ObjectId>,
        (node, since): (&Node, Option<&[AtomId]>),
        demand: Demand,
        visitor: &mut impl Visitor,
    ) -> Result<bool> {
        for object in objects {
            let Self { likeliest, operators, database, bindings, .. } = self;
            let Likeliest { leads, focus, many_actions: many, has_narrowed, .. } = likeliest;
            let (lead, operator) =
                (leads[schema].as_mut().expect(HAS_LEAD), &mut operators[schema]);
            let [own, next] = [level, level + 1].map(|place| lead.wide_slots(*many).nth(place));
            operator.scope.binding[own.expect(HAS_LEAD)] = object;
            if let Some(next) = next {
                let (mut others, all) = (Vec::new(), (&*operator, Demand::Every));
                let note = |binding: &[ObjectId]| {
                    others.push(binding[next]);
                    others.len() >= *many
                };
                let all = lead.query(level + 1, all, database);
                if all.run_since(since, &mut operator.scope.binding, database, note)? {
                    let range = &operator.parameter_ranges()[next].1;
                    let mut likely = focus.clone();
                    likely.retain(|&object| range.contains(object as usize));
                    others.retain(|object| focus.binary_search(object).is_err());
                    likely.extend(sorted_set(others).into_iter().take(FEW_OTHERS));
                    *has_narrowed = true;
                    if self.visit_objects(
                        (schema, level + 1),
                        likely,
                        (node, since),
                        demand,
                        visitor,
                    )? {
                        return Ok(true);
                    }
                    continue;
                } else if others.is_empty() {
                    continue;
                }
            }
            bindings.reset(0..operator.parameters);
            let query = lead.query(level + 1, (operator, demand), database);
            query.find(since, &mut operator.scope.binding, database, bindings)?;
            if self.visit_found(schema, node, visitor)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Sets `self.bindings` to the actions of the last stage.
    fn find_rest(&mut self, schema: usize, demand: Demand) -> Result<()> {
        let Self { likeliest, database, bindings, .. } = self;
        let Likeliest { leads, focus, many_actions, has_narrowed, .. } = likeliest;
        let lead = leads[schema].as_mut().expect(HAS_LEAD);
        let (operator, slot, cursor) =
            (&mut self.operators[schema], lead.slot, lead.after_cursor(0));
        // Objects before the cursor wrap round to the highest ranks.
        let rank = |object: ObjectId| object.wrapping_sub(cursor);
        let first = rank(lead.after_cursor(*many_actions / 2));
        let for_all = lead.query(0, (operator, demand), database);
        bindings.reset_ranked(0..operator.parameters);
        let keep = |binding: &[ObjectId]| {
            let is_new =
                rank(binding[slot]) >= first && focus.binary_search(&binding[slot]).is_err();
            if is_new || *has_narrowed {
                bindings.push_ranked(rank(binding[slot]), binding);
            }
            false
        };
        for_all.run(&mut operator.scope.binding, database, keep).map(drop)
    }
}
