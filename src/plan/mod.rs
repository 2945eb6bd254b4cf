//! Decides how a query is answered, as a database does: it is simplified, and then gets a [`Plan`].
//! All choices among methods are made here, and `run` does what the plan says.
//!
//! | Where | Job |
//! | --- | --- |
//! | `ask.rs`, `tree.rs` | What is asked, and what a plan is |
//! | `method.rs`, `abilities.rs` | The methods; what each honours, where it applies, and where it pays |
//! | `simplify/` | Rules that make a query simpler |
//! | `for_listing.rs`, `for_order.rs`, `for_answers.rs` | The plans for iterating, for an order, and for counts and picks |
//! | `for_products.rs`, `product_costs.rs` | Whether short results are counted from their walks, and in which form |
//! | `for_readings.rs`, `for_lenient.rs`, `for_distinct.rs` | The plans that go by an easier problem |
//! | `hardness.rs`, `rescue.rs` | Which searches can be lost, and the race that then takes over |
//! | `trial.rs`, `spaces.rs`, `parts.rs` | The choices that are made once work has started |
//! | `planner.rs`, `record.rs` | The settings by which tests force a method, and see that it ran |
//! | `words.rs` | A plan in plain words |
//!
//! Uses `work`, `graph`, `distance`, `query`, `reduce`, `list`, `count` and `split`.

mod abilities;
mod ask;
mod for_answers;
mod for_distinct;
mod for_lenient;
mod for_listing;
mod for_order;
mod for_products;
mod for_readings;
mod hardness;
mod method;
mod parts;
mod planner;
mod product_costs;
mod record;
mod rescue;
mod simplify;
mod spaces;
mod tree;
mod trial;
mod words;

pub use ask::Ask;
pub use method::{Fate, Method, Methods};
pub use planner::Planner;
pub use record::Record;
pub use simplify::{Rule, simplify};
pub use tree::{Contest, Difference, FallBack, Piece, Plan, first_of};
pub use trial::is_beyond_listing;
pub use words::BY_LISTING;
