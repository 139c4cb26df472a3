//! Goes through the actions of crowded schemas, in the order of [`super::likeliest`].

use super::LiftedModel;
use super::candidates::Candidates;
use super::likeliest::{Likeliest, Stage};
use crate::support::Result;
use crate::task::{Demand, Node, ObjectId, Visitor};

impl LiftedModel<'_> {
    /// All stages of the schemas that are crowded at the root.
    #[inline(never)]
    pub(super) fn visit_crowded(
        &mut self,
        root: &Node,
        demand: Demand,
        visitor: &mut impl Visitor,
    ) -> Result<()> {
        self.likeliest.focus_after(None);
        for stage in [Stage::Focus, Stage::NextFew, Stage::Rest] {
            for place in 0..self.likeliest.crowded.len() {
                let schema = self.likeliest.crowded[place];
                if self.candidates[schema] != Candidates::None
                    && self.visit_stage((schema, stage), root, demand, visitor)?
                {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// The first two stages of a schema that is crowded at a child of the root.
    #[inline(never)]
    pub(super) fn visit_likeliest(
        &mut self,
        schema: usize,
        child: &Node,
        demand: Demand,
        visitor: &mut impl Visitor,
    ) -> Result<bool> {
        self.likeliest.focus_after(Some(child.action));
        Ok(self.visit_stage((schema, Stage::Focus), child, demand, visitor)?
            || self.visit_stage((schema, Stage::NextFew), child, demand, visitor)?)
    }

    /// Tells whether the visitor has seen enough.
    fn visit_stage(
        &mut self,
        (schema, stage): (usize, Stage),
        node: &Node,
        demand: Demand,
        visitor: &mut impl Visitor,
    ) -> Result<bool> {
        if stage == Stage::Rest {
            self.find_rest(schema, demand)?;
            self.drop_bystanders(schema, node, demand)?;
            return self.visit_found(schema, node, visitor);
        }
        for object in self.likeliest.objects(schema, stage) {
            let Self { likeliest, operators, database, bindings, .. } = self;
            let lead = likeliest.leads[schema].as_mut().expect("a crowded schema has a lead");
            let operator = &mut operators[schema];
            operator.scope.binding[lead.slot] = object;
            bindings.reset(0..operator.parameters);
            let [for_one, _] = lead.queries(operator, demand, database);
            for_one.find(node.last_changes, &mut operator.scope.binding, database, bindings)?;
            if self.visit_found(schema, node, visitor)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Sets `self.bindings` to the actions of the last stage.
    fn find_rest(&mut self, schema: usize, demand: Demand) -> Result<()> {
        let Self { likeliest, database, bindings, .. } = self;
        let Likeliest { leads, focus, many_actions, .. } = likeliest;
        let lead = leads[schema].as_mut().expect("a crowded schema has a lead");
        let (operator, slot, cursor) =
            (&mut self.operators[schema], lead.slot, lead.after_cursor(0));
        // Objects before the cursor wrap round to the highest ranks.
        let rank = |object: ObjectId| object.wrapping_sub(cursor);
        let first = rank(lead.after_cursor(*many_actions / 2));
        let [_, for_all] = lead.queries(operator, demand, database);
        bindings.reset_ranked(0..operator.parameters);
        let keep = |binding: &[ObjectId]| {
            if rank(binding[slot]) >= first && focus.binary_search(&binding[slot]).is_err() {
                bindings.push_ranked(rank(binding[slot]), binding);
            }
            false
        };
        for_all.run(&mut operator.scope.binding, database, keep).map(drop)
    }
}
