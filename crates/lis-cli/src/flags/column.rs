//! The flags that say which column to measure, in which order, and how to read it.

use super::remote::RemoteFlags;
use super::text::TextFlags;
use crate::quantity;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use lis_io::Dtype;
use lis_table::{Options, Order, Query, Table};

#[derive(clap::Args)]
pub(super) struct ColumnFlags {
    /// The column, by name or by index from 0, or several keys such as year,month:desc [default: all
    /// columns]
    #[arg(short, long, value_name = "NAME|INDEX")]
    column: Option<String>,
    /// Measure the order within each group of rows that agree in these columns
    #[arg(long, value_name = "NAMES")]
    group_by: Option<String>,
    /// The order that a subsequence follows; the last four allow equal values [default: increasing;
    /// for check, non-decreasing]
    #[arg(long, value_parser = PossibleValuesParser::new(order_names()).try_map(|name| name.parse::<Order>()))]
    order: Option<Order>,
    /// Compare text without regard to letter case
    #[arg(long)]
    ignore_case: bool,
    /// The type of the values in raw binary files, such as u32, i64, f64 or f32be
    #[arg(long, value_name = "TYPE")]
    dtype: Option<Dtype>,
    /// The most memory for values, samples and subsequences, roughly
    #[arg(long, value_name = "SIZE", default_value = "4GiB", value_parser = quantity::bytes)]
    max_memory: u64,
    #[command(flatten)]
    text: TextFlags,
    #[command(flatten)]
    remote: RemoteFlags,
}

fn order_names() -> Vec<PossibleValue> {
    let own =
        ["increasing", "decreasing", "non-decreasing", "non-increasing"].map(PossibleValue::new);
    let of_sql = [("asc", "ascending"), ("desc", "descending")];
    own.into_iter().chain(of_sql.map(|(name, long)| PossibleValue::new(name).alias(long))).collect()
}

impl ColumnFlags {
    pub(super) fn options(&self) -> Options {
        let mut options = Options::default();
        options.dtype.clone_from(&self.dtype);
        (options.text, options.remote) = (self.text.options(), self.remote.options());
        options.max_memory = Some(self.max_memory);
        options
    }

    pub(super) fn query<'a>(&self, table: &'a Table) -> Query<'a> {
        let query = self.column.as_ref().map_or_else(|| table.query(), |name| table.column(name));
        let query = self.order.into_iter().fold(query, Query::order);
        let query = self.group_by.iter().fold(query, Query::group_by);
        query
            .natural(self.text.is_natural())
            .ignore_case(self.ignore_case)
            .max_memory(self.max_memory)
    }
}
