//! Keeps a student to the rules of an exercise.

use super::{Editor, Refusal};
use crate::model::sketch::Means;

impl Editor {
    /// Why such a tool cannot be used, if it cannot.
    pub fn forbids(&self, means: Means) -> Option<Refusal> {
        let goal = self.sketch().goal.as_ref()?;
        (!goal.allows(means)).then(|| format!("This exercise does not allow {}.", means.action()))
    }

    /// Takes the last step back if it breaks a rule. That goes by what it did, so no tool can get round one.
    pub fn keep_to_the_rules(&mut self) {
        let before = self.document.before_last_step().filter(|_| self.is_unchecked && self.gesture.is_none());
        let breach = before.and_then(|before| before.breach_by(self.sketch()));
        self.is_unchecked = false;
        if let Some(breach) = breach {
            self.document.abandon_step();
            self.hand.forget_clicks();
            self.analyse();
            self.message = Some(format!("That was taken back. In this exercise, {breach}."));
        }
    }
}
