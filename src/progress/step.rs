//! One moment of a run, for playback.

use crate::cover::Cover;
use crate::wording::counted;

#[derive(Debug)]
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code))]
pub(crate) struct Step {
    /// What the method has just done, in a sentence. Steps of one kind share it.
    pub action: &'static str,
    /// The result of this particular step, in a sentence.
    pub outcome: String,
    pub objective: Option<f64>,
    pub cover: Cover,
}

impl Step {
    pub fn new(action: &'static str, cover: Cover) -> Self {
        let outcome = format!("That makes {}.", counted(cover.communities().len(), "group"));
        Self { action, outcome, objective: None, cover }
    }

    pub fn of_partition(action: &'static str, labels: &[u32]) -> Self {
        Self::new(action, Cover::of_partition(labels))
    }

    /// Returns the first step of a method that starts with every node in a group of its own.
    pub fn singletons(node_count: usize) -> Self {
        Self::new("Every node starts alone.", Cover::new(node_count, Vec::new()))
            .with_outcome(String::new())
    }

    pub fn with_outcome(self, outcome: String) -> Self {
        Self { outcome, ..self }
    }

    pub fn with_objective(self, objective: f64) -> Self {
        Self { objective: Some(objective), ..self }
    }
}
