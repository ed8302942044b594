//! The values that Hive-style folder names such as `month=3` give to the files below them.

use percent_encoding::percent_decode_str;

/// What Hive, Spark and pyarrow write for a missing value.
const NULL_MARKER: &str = "__HIVE_DEFAULT_PARTITION__";

/// A key and its value, which may be missing.
pub(crate) type PartitionValue = (String, Option<String>);

/// The key and value of a folder name of the form `key=value`, with escapes such as `%3A` decoded.
pub(crate) fn parse(folder: &str) -> Option<PartitionValue> {
    let (key, value) = folder.split_once('=').filter(|(key, _)| !key.is_empty())?;
    let decode = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
    Some((decode(key), (value != NULL_MARKER).then(|| decode(value))))
}

/// The folder name that [`parse`] reads as this key and value.
pub(crate) fn folder_name(key: &str, value: Option<&str>) -> String {
    let encode = |text: &str| text.replace('%', "%25").replace('=', "%3D");
    format!("{}={}", encode(key), value.map_or(NULL_MARKER.into(), encode))
}
