//! Finds the communities of a network, and what the members of each have in common.
//!
//! ```
//! use coterie::{Input, Progress, Request};
//!
//! let edges = "source,target\na,b\nb,c\nc,a\nc,x\nx,y\ny,z\nz,x\n";
//! let dataset = Input::new().file("edges.csv", edges.as_bytes()).read()?;
//! let request = Request::new("leiden")?.set("resolution", "1")?.seed(7);
//! let report = dataset.detect(&request, &Progress::default())?;
//!
//! assert_eq!(report.communities()[0].members(), ["a", "b", "c"]);
//! assert_eq!(report.communities()[1].members(), ["x", "y", "z"]);
//! # Ok::<(), coterie::Error>(())
//! ```

// The WebAssembly build has unstable features anyway, for its threads.
#![cfg_attr(target_arch = "wasm32", feature(alloc_error_hook))]

mod analysis;
mod api;
mod cover;
mod dataset;
mod embedding;
mod error;
mod explain;
mod generate;
mod layout;
mod measure;
mod methods;
mod network;
mod numeric;
mod parallel;
mod params;
mod partition;
mod progress;
mod project;
mod read;
mod scope;
#[cfg(test)]
mod testing;
// Only the page uses it, but it is tested natively.
#[cfg(any(target_arch = "wasm32", test))]
#[cfg_attr(test, allow(dead_code))]
mod view;
#[cfg(target_arch = "wasm32")]
mod wasm;
mod wording;
mod write;

#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Guide;

pub use analysis::{Community, Comparison, Level, LevelCommunity, Report, Request};
pub use api::{Export, Input};
pub use cover::{Basis, Structure, Verdict};
pub use dataset::{Dataset, Summary};
pub use error::Error;
pub use explain::{Fact, Statistic};
pub use generate::Generator;
pub use methods::{MethodInfo, methods};
pub use progress::Progress;
pub use read::GraphBuilder;
pub use scope::Scope;
