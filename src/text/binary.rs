//! Refuses a file that is not text, and names its format if that is known.

// The cures.
const EXPORT: &str = "write its times and states as a plain table, such as CSV";
const UNPACK: &str = "unpack it first";
const RESAVE: &str = "save it as CSV or plain text";
const SAMPLE: &str = "sample its states with SPICE into a CCSDS OEM or a plain table";
const OTHER_FILE: &str = "name a text file in its place";

/// Each format with the marks that it can start with, its name, and the cure.
const FORMATS: [(&[&[u8]], &str, &str); 15] = [
    (&[b"DAF/SPK"], "a SPICE SPK kernel", SAMPLE),
    (&[b"DAF/", b"DAS/", b"NAIF/DA", b"DAFETF NAIF"], "a SPICE kernel", SAMPLE),
    (&[b"PK\x03\x04", b"\xd0\xcf\x11\xe0"], "a workbook, a document or an archive", RESAVE),
    (&[b"\x1f\x8b"], "a gzip archive", UNPACK),
    (&[b"BZh91AY", b"\xfd7zXZ\0", b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf"], "a compressed archive", UNPACK),
    (&[b"\x89HDF"], "an HDF5 file", EXPORT),
    (&[b"CDF\x01", b"CDF\x02"], "a netCDF file", EXPORT),
    (&[b"MATLAB 5.0 MAT-file", b"MATLAB 7.3 MAT-file"], "a MATLAB MAT-file", EXPORT),
    (&[b"\x93NUMPY"], "a NumPy array", EXPORT),
    (&[b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"], "a Python pickle", EXPORT),
    (&[b"PAR1\x15", b"ARROW1\0"], "a Parquet or Arrow table", EXPORT),
    (&[b"SIMPLE  =  "], "a FITS file", EXPORT),
    (&[b"SQLite format 3\0"], "an SQLite database", EXPORT),
    (&[b"%PDF-"], "a PDF document", OTHER_FILE),
    (&[b"\x89PNG", b"\xff\xd8\xff"], "an image", OTHER_FILE),
];

/// Why a file is not read as text.
pub(super) struct NotText {
    pub cause: String,
    pub cure: &'static str,
}

/// Refuses a file whose first bytes, its `head`, are the mark of a known binary format.
pub(super) fn check_mark(head: &[u8]) -> Result<(), NotText> {
    for (marks, name, cure) in FORMATS {
        if marks.iter().any(|mark| head.starts_with(mark)) {
            return Err(NotText { cause: format!("this is {name}, not text, and is not read"), cure });
        }
    }
    Ok(())
}

/// Refuses a file if over a twentieth of the start of its decoded `text` is control characters.
pub(super) fn check_characters(text: &str) -> Result<(), NotText> {
    let head = || text.chars().take(4096);
    let controls = head().filter(|c| c.is_ascii_control() && !c.is_whitespace()).count();
    if controls >= 8 && 20 * controls > head().count() {
        let cause = "this is not a text file: it is binary, in a format that is not known".into();
        return Err(NotText { cause, cure: EXPORT });
    }
    Ok(())
}
