//! Goes through the actions of crowded schemas, in the order of [`super::turns`].

use super::TaskModel;
use super::candidates::Candidates;
use super::turns::Stage;
use crate::model::{Node, Visitor};
use crate::monitor::{Monitor, Stop};
use crate::skipping::Demand;

impl TaskModel {
    /// All stages of the schemas that are crowded at the root.
    #[inline(never)]
    pub(super) fn visit_crowded(
        &mut self,
        root: &Node,
        demand: Demand,
        monitor: &Monitor,
        visitor: &mut impl Visitor,
    ) -> Result<(), Stop> {
        self.turns.focus_after(None);
        for stage in [Stage::Focus, Stage::NextFew, Stage::Rest] {
            for place in 0..self.turns.crowded.len() {
                let schema = self.turns.crowded[place];
                if self.candidates[schema] != Candidates::None
                    && self.visit_stage((schema, stage), root, demand, monitor, visitor)?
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
        monitor: &Monitor,
        visitor: &mut impl Visitor,
    ) -> Result<bool, Stop> {
        self.turns.focus_after(Some(child.action));
        Ok(self.visit_stage((schema, Stage::Focus), child, demand, monitor, visitor)?
            || self.visit_stage((schema, Stage::NextFew), child, demand, monitor, visitor)?)
    }

    /// Tells whether the visitor has seen enough.
    fn visit_stage(
        &mut self,
        (schema, stage): (usize, Stage),
        node: &Node,
        demand: Demand,
        monitor: &Monitor,
        visitor: &mut impl Visitor,
    ) -> Result<bool, Stop> {
        if stage == Stage::Rest {
            let Self { turns, operators, database, bindings, .. } = self;
            let operator = (schema, &mut operators[schema]);
            turns.find_rest(operator, demand, database, monitor, bindings)?;
            self.drop_bystanders(schema, node, demand, monitor, visitor)?;
            return self.visit_found(schema, node, monitor, visitor);
        }
        for object in self.turns.objects(schema, stage) {
            let Self { turns, operators, database, bindings, .. } = self;
            let operator = (schema, &mut operators[schema]);
            turns.find_led_by((object, node), operator, demand, database, monitor, bindings)?;
            if self.visit_found(schema, node, monitor, visitor)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
