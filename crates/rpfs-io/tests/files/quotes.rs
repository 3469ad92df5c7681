//! Quotes in CSV: closed, stray, and meant as inches.

use crate::read;

/// Five orders, of which the third is in line 5.
fn orders(third: &str, fourth: &str) -> String {
    format!(
        "Orders\nOrder,Customer,Product,Quantity,Due\nWO-1,North,Bracket,10,50\n\
         WO-2,South,Panel,20,90\n{third}\n{fourth}\nWO-5,North,Panel,5,260\n\n\
         Routings\nProduct,Station,Minutes per piece\nBracket,Cut,2\nPanel,Cut,4\n"
    )
}

#[test]
fn a_quote_that_is_not_closed_is_refused_at_its_line() {
    let thirds = [
        "\"WO-3,East,Bracket,30,120",
        "WO-3,\"East,Bracket,30,120",
        "WO-3, \"East,Bracket,30,120",
        "WO-3,East,Bracket,30,\"120",
        "\"WO-3,\"East\",\"Bracket\",30,120",
    ];
    let fourths = [
        "WO-4,West,Panel,15,200",
        "WO-4,\"West, Inc.\",Panel,15,200",
        "\"WO-4\",West,Panel,15,200",
        "WO-4,\"\",Panel,15,200",
        "WO-4,West 12\",Panel,15,200",
        "WO-4\",West,Panel,15,200",
        "WO-4,West 12\" pipes,Panel,15,200",
    ];
    for (third, fourth) in thirds.iter().flat_map(|it| fourths.map(|fourth| (it, fourth))) {
        for (separator, line_end) in [(",", "\n"), (";", "\r\n"), ("\t", "\r")] {
            let text = orders(third, fourth).replace(',', separator).replace('\n', line_end);
            let found = read(text).map(|it| it.account).map_err(|it| it.to_string());
            let is_refused = |it: &String| it.contains("line 5: a quote here is not closed");
            assert!(found.as_ref().is_err_and(is_refused), "{third}\n{fourth}\n{found:?}");
        }
    }
    let error = read("Job,Saw,Drill\nA,1,2\n\"B,3,4").unwrap_err().to_string();
    assert!(error.contains("line 3: a quote here is not closed"), "{error}");
}

#[test]
fn cells_of_several_lines_and_inch_marks_are_read() {
    let customers = [
        ("\"East\nGate\"", "East\nGate"),
        ("\"12 Main St\nSpringfield, 12345\"", "12 Main St\nSpringfield, 12345"),
        ("\"East\n\nTransport\nby us\"", "East\n\nTransport\nby us"),
        ("\"East, \"\"the\"\" one\"", "East, \"the\" one"),
        ("East 12\"", "East 12\""),
        ("East 12\" x 3\" pipes", "East 12\" x 3\" pipes"),
        ("\"East 12\"\"\"", "East 12\""),
        (" \"East, Inc.\" ", "East, Inc."),
        ("\"Big\" East", "Big East"),
    ];
    for (cell, customer) in customers {
        for line_end in ["\n", "\r\n", "\r"] {
            let text = orders(&format!("WO-3,{cell},Bracket,30,120"), "WO-4,5\" West,Panel,15,200");
            let loaded =
                read(text.replace('\n', line_end)).unwrap_or_else(|it| panic!("{cell} {it}"));
            assert_eq!((loaded.instance.jobs(), &loaded.warnings[..]), (5, &[][..]), "{cell}");
            let column = loaded.details.columns().find(|it| it.label == "Customer").unwrap();
            assert_eq!(column.values[2].to_string(), customer);
        }
    }
}
