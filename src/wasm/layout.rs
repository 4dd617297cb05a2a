//! Starts and advances the open network's layout.

use js_sys::{Date, Float32Array};
use wasm_bindgen::prelude::*;

use super::CANCELLED;
use super::network::OpenNetwork;
use crate::Progress;

fn interruptible() -> Progress {
    Progress::default().cancelled_by(CANCELLED.clone())
}

#[wasm_bindgen]
impl OpenNetwork {
    /// Starts a layout that draws `groups` apart, from `start` if that is given. Returns false if
    /// the cancel flag has interrupted it.
    #[wasm_bindgen(js_name = arrangeByCommunity)]
    pub fn arrange_by_community(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Memberships")] groups: JsValue,
        start: Option<Vec<f32>>,
    ) -> Result<bool, JsError> {
        let start = start.as_deref().map(|start| self.points(start)).transpose()?;
        let groups = self.memberships(groups)?;
        let (network, progress) = (&self.dataset.network, interruptible());
        Ok(self.arrangement.restart_by_community(network, &groups, start, progress.stage()).is_ok())
    }

    /// Starts the layout that follows the links alone.
    #[wasm_bindgen(js_name = arrangeByLinks)]
    pub fn arrange_by_links(&mut self) {
        self.arrangement.restart_by_links();
    }

    /// Steps the layout for about `milliseconds`, or until the cancel flag is set. Returns x and y
    /// for each node.
    pub fn settle(&mut self, milliseconds: f64) -> Float32Array {
        let until = Date::now() + milliseconds;
        self.arrangement
            .advance(&self.dataset.network, || Date::now() < until, interruptible().stage())
            .as_flattened()
            .into()
    }

    #[wasm_bindgen(js_name = isSettled)]
    pub fn is_settled(&self) -> bool {
        self.arrangement.is_settled()
    }

    #[wasm_bindgen(js_name = hasLinksOrAttributes)]
    pub fn has_links_or_attributes(&self) -> bool {
        self.arrangement.has_links_or_attributes()
    }
}
