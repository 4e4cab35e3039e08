//! Which variables surely have a value. The course lets an `out` parameter be read once it has.

use super::Checker;

#[derive(Clone, Copy)]
pub struct Assignment {
    variable: usize,
    /// Whether it is to an element or a field.
    is_to_part: bool,
}

#[derive(Default)]
pub struct Flow {
    /// The variables that the statement at hand assigns, which it does after all that it reads.
    pub pending: Vec<usize>,
    /// The first assignment to each variable on the way to this point.
    done: Vec<Assignment>,
}

impl Checker<'_> {
    pub(super) fn start_flow(&mut self) {
        self.flow = Flow::default();
    }

    pub(super) fn finish_assignments(&mut self, is_to_part: bool) {
        while let Some(variable) = self.flow.pending.pop() {
            self.keep([Assignment { variable, is_to_part }]);
        }
    }

    fn keep(&mut self, assignments: impl IntoIterator<Item = Assignment>) {
        for assignment in assignments {
            if self.is_course()
                && !std::mem::replace(&mut self.variables[assignment.variable].has_value, true)
            {
                self.flow.done.push(assignment);
            }
        }
    }

    /// Checks statements that may not run. Gives what they would have assigned.
    pub(super) fn perhaps(&mut self, check: impl FnOnce(&mut Self)) -> Vec<Assignment> {
        let before = self.flow.done.len();
        check(self);
        let undone = self.flow.done.split_off(before);
        undone.iter().for_each(|assignment| self.variables[assignment.variable].has_value = false);
        undone
    }

    /// One of two branches has run.
    pub(super) fn join(&mut self, first: Vec<Assignment>, second: Vec<Assignment>) {
        let in_second: rustc_hash::FxHashSet<_> =
            second.iter().map(|assignment| assignment.variable).collect();
        self.keep(first.into_iter().filter(|assignment| in_second.contains(&assignment.variable)));
    }

    /// A `for` loop is how an array gets its value.
    pub(super) fn after_counting(&mut self, assignments: Vec<Assignment>) {
        self.keep(assignments.into_iter().filter(|assignment| assignment.is_to_part));
    }
}
