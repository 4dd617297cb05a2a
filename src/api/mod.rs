//! The crate's entry points. Each joins several of the folders below, which do the work.

mod dataset;
mod export;
mod input;

#[cfg(target_arch = "wasm32")]
pub(crate) use export::Content;
pub use export::Export;
pub use input::Input;
