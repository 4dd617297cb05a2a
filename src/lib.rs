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

mod cover;
mod dataset;
mod error;
mod explain;
mod generate;
mod layout;
mod measure;
mod methods;
mod network;
mod numeric;
mod params;
mod progress;
mod project;
mod read;
mod report;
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

pub use dataset::{Dataset, Summary};
pub use error::Error;
pub use generate::Generator;
pub use methods::{MethodInfo, Request, methods};
pub use progress::Progress;
pub use read::Input;
pub use report::{Community, Comparison, Report};
pub use write::Export;
