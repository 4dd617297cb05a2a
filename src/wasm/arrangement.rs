//! The layout that the page is watching.

use js_sys::Float32Array;
use wasm_bindgen::prelude::*;

use super::network::OpenNetwork;
use crate::layout::Layout;
use crate::view::apart::Apart;

pub(super) enum Arrangement {
    ByLinks(Layout),
    ByCommunity(Apart),
}

#[wasm_bindgen]
impl OpenNetwork {
    /// Starts a layout that draws `groups` apart, from `start` if that is given.
    #[wasm_bindgen(js_name = arrangeByCommunity)]
    pub fn arrange_by_community(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Shares")] groups: JsValue,
        start: Option<Vec<f32>>,
    ) -> Result<(), JsError> {
        let start = start.as_deref().map(|start| self.points(start)).transpose()?;
        let graph = self.likeness.as_ref().unwrap_or(&self.dataset.network.graph);
        let layout = Apart::new(graph, &self.shares(groups)?, start);
        self.arrangement = Some(Arrangement::ByCommunity(layout));
        Ok(())
    }

    /// Starts the layout that follows the links alone.
    #[wasm_bindgen(js_name = arrangeByLinks)]
    pub fn arrange_by_links(&mut self) {
        self.arrangement = None;
    }

    /// Steps the layout for about `milliseconds`. Returns x and y for each node.
    pub fn settle(&mut self, milliseconds: f64) -> Float32Array {
        let graph = self.likeness.as_ref().unwrap_or(&self.dataset.network.graph);
        let arrangement =
            self.arrangement.get_or_insert_with(|| Arrangement::ByLinks(Layout::new(graph)));
        let until = js_sys::Date::now() + milliseconds;
        // In the pool, so that the threads are not woken and left for each short loop.
        rayon::scope(|_| {
            while !arrangement.is_settled() && js_sys::Date::now() < until {
                match arrangement {
                    Arrangement::ByLinks(layout) => layout.step(graph),
                    Arrangement::ByCommunity(layout) => layout.step(graph),
                }
            }
        });
        match arrangement {
            Arrangement::ByLinks(layout) => layout.positions().as_flattened().into(),
            Arrangement::ByCommunity(layout) => layout.positions().as_flattened().into(),
        }
    }

    #[wasm_bindgen(js_name = isSettled)]
    pub fn is_settled(&self) -> bool {
        self.arrangement.as_ref().is_some_and(Arrangement::is_settled)
    }
}

impl Arrangement {
    fn is_settled(&self) -> bool {
        match self {
            Self::ByLinks(layout) => layout.is_settled(),
            Self::ByCommunity(layout) => layout.is_settled(),
        }
    }
}
