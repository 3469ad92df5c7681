//! The names of encodings, as the web, Windows and Python spell them.

use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use oem_cp::code_table_type::TableType;

use super::{Result, fault, quoted};

/// Windows' number for each name that is no label of the web, without its `-` and `_`.
const NUMBERS: &[(&[&str], u16)] = &[
    (&["utf8sig", "utf8bom", "utf8nobom", "u8"], 65001),
    (&["utf16", "utf16le", "utf16lebom", "u16"], 1200),
    (&["utf16be", "utf16bebom", "bigendianunicode"], 1201),
    (&["latin9"], 28605),
    (&["macroman"], 10000),
    (&["maccyrillic"], 10007),
    (&["shiftjis"], 932),
    (&["uhc"], 949),
];

pub(super) enum Named {
    Web(&'static Encoding),
    /// A code page of MS-DOS, which Excel still offers for CSV.
    Dos(&'static TableType),
    /// "ANSI", which is another code page in each country.
    Local,
}

pub(super) fn by_name(name: &str) -> Result<Named> {
    let hyphened = name.trim().to_lowercase().replace(['_', ' '], "-");
    let bare = hyphened.replace('-', "");
    if ["ansi", "mbcs"].contains(&&*bare) {
        return Ok(Named::Local);
    }
    let by_label = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    let by_number = || {
        let listed = NUMBERS.iter().find(|(names, _)| names.contains(&&*bare)).map(|it| it.1);
        let prefixes = ["cp", "windows", "win", "ms", "ibm", "oem", ""];
        let mut numbers = prefixes.iter().filter_map(|it| bare.strip_prefix(it)?.parse().ok());
        let number = listed.or(numbers.next())?;
        let dos = || DECODING_TABLE_CP_MAP.get(&number).map(Named::Dos);
        codepage::to_encoding_no_replacement(number).map(Named::Web).or_else(dos)
    };
    let web = [name, &hyphened, &bare].into_iter().find_map(by_label);
    web.map(Named::Web).or_else(by_number).ok_or_else(|| {
        fault!("--encoding {} is unknown; try cp1252, cp1256, gbk or shift_jis", quoted(name))
    })
}
