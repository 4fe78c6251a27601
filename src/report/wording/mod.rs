//! The numbers and sentences that the tables, the figures, the page and the terminal share.
//!
//! In our own captions and headings, a symbol stands between two `$`, and braces hold its subscript.
//! LaTeX sets it as mathematics, and all other text drops the marks.

pub(super) mod captions;
pub(super) mod digits;
pub(super) mod facts;
pub(super) mod quantities;
pub(super) mod remarks;
pub(super) mod sources;
pub(super) mod starts;

/// Our own `text`, without the marks around its symbols.
pub(super) fn without_math_marks(text: &str) -> String {
    text.replace(['$', '{', '}'], "")
}

/// The heading of the column or the panel for one order.
pub(super) fn order_title(order: Option<usize>) -> String {
    match order {
        Some(order) => format!("Order {order}"),
        None => "No order".into(),
    }
}
