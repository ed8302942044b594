//! The signatures of well-known formats that are not read, so that an error can name them.

/// The bytes that tell any of them: that of tar ends here.
pub(crate) const SIGNATURE_BYTES: usize = 265;

/// Where a signature starts, the signature, and what to say of it. Each is too long, or too far
/// from text, to begin a file of text or raw values by chance.
const SIGNATURES: &[(usize, &[u8], &str)] = &[
    (0, b"\x89HDF\r\n\x1a\n", "an HDF5 file; save the data set as .npy or Parquet"),
    (0, b"MATLAB 5.0 MAT", "a MATLAB file; save the variable as Parquet or CSV"),
    (0, b"MATLAB 7.3 MAT", "a MATLAB file (HDF5); save the variable as Parquet or CSV"),
    (0, b"\x0e\x03\x13\x01", "an HDF4 file; save the data set as .npy or Parquet"),
    (0, b"CDF\x01", NETCDF),
    (0, b"CDF\x02", NETCDF),
    (0, b"CDF\x05", NETCDF),
    (0, b"SIMPLE  =       ", "a FITS file; save the column as .npy or Parquet"),
    (0, b"root\0\0", "a ROOT file; save the branch as .npy or Parquet"),
    (0, b"Obj\x01", "an Avro file; convert it to Parquet"),
    (0, b"FEA1\0\0\0\0", "a Feather file of version 1; save it again as version 2"),
    (0, b"PARE", "an encrypted Parquet file; decrypt it first"),
    (257, b"ustar\0", TAR),
    (257, b"ustar  \0", TAR),
    (0, b"7z\xbc\xaf\x27\x1c", "a 7-Zip archive; unpack it"),
    (0, b"Rar!\x1a\x07", "a RAR archive; unpack it"),
    (0, b"\xff\x06\0\0sNaPpY", "compressed with Snappy; unpack it"),
    (0, b"\x89LZO\0\r\n\x1a", "compressed with lzop; pipe it in through `lzop -dc`"),
    (0, b"LZIP\x01", "compressed with lzip; pipe it in through `lzip -dc`"),
    (0, b"SQLite format 3\0", "an SQLite database; export the column as CSV"),
    (8, b"DUCK\x40\0\0\0", "a DuckDB database; export the column as Parquet"),
    (0, b"PGDMP\x01", "a PostgreSQL dump; restore it, and export the column as CSV"),
    (0, b"PGCOPY\n\xff", "PostgreSQL's binary COPY format; export the column as CSV"),
    (0, b"\xd0\xcf\x11\xe0\xa1\xb1", "an Excel or other Office file; save it as CSV"),
    (0, b"\x80\x04\x95", PICKLE),
    (0, b"\x80\x05\x95", PICKLE),
    (0, b"X\n\0\0\0\x02", R_DATA),
    (0, b"X\n\0\0\0\x03", R_DATA),
    (0, b"RDX2\nX\n", R_DATA),
    (0, b"RDX3\nX\n", R_DATA),
    (0, b"<stata_dta>", "a Stata file; save it as Parquet or CSV"),
    (0, b"$FL2@(#)", "an SPSS file; save it as Parquet or CSV"),
    (12, b"\xc2\xea\x81\x60\xb3\x14\x11\xcf", "a SAS file; save it as Parquet or CSV"),
    (0, b"BAM\x01", "a BAM file; pipe it in through `samtools view`"),
    (8, b"WAVEfmt ", "a WAV file; save the samples as .npy"),
    (0, b"%PDF-", "a PDF file"),
    (0, b"\x89PNG\r\n\x1a\n", "a PNG image"),
    (6, b"JFIF\0", "a JPEG image"),
];
const NETCDF: &str = "a NetCDF file; save the variable as .npy or Parquet";
const TAR: &str = "a tar archive; unpack it, and name the folder";
const PICKLE: &str = "a Python pickle; save the data as .npy or Parquet";
const R_DATA: &str = "an R data file; save it as Parquet or CSV";
const ORC: &str = "an ORC file; convert it to Parquet";

/// What a file that begins with `start` is, and what to do about it, to follow the words "this is".
pub(crate) fn foreign(start: &[u8]) -> Option<&'static str> {
    // Text may begin with the letters of these two, but has no such bytes soon after.
    let is_binary = start.iter().take(64).any(|byte| matches!(byte, 0..=8 | 0x0e..=0x19));
    if start.starts_with(b"ORC") {
        return is_binary.then_some(ORC);
    } else if start.starts_with(b"PARE") && !is_binary {
        return None;
    }
    let is_at = |at: usize, mark| start.get(at..).is_some_and(|rest| rest.starts_with(mark));
    SIGNATURES.iter().find(|&&(at, mark, _)| is_at(at, mark)).map(|signature| signature.2)
}

/// The same for a file with this extension, whose signature may lie further in.
pub(super) fn foreign_extension(extension: &str) -> Option<&'static str> {
    match extension {
        "h5" | "hdf5" => Some(SIGNATURES[0].2),
        "orc" => Some(ORC),
        "tar" => Some(TAR),
        _ => None,
    }
}
