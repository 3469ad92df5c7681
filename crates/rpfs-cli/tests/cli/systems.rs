//! What users of Windows and of clusters bring along: code pages, patterns and open files.

use std::time::Duration;

use crate::Desk;

#[test]
fn encodings_go_by_the_names_of_windows_and_python() {
    let desk = Desk::new();
    let cases: [(&[&str], &[u8], &str); 9] = [
        (&["cp1256", "windows-1256", "Windows_1256", "1256"], b"\x90\xe1", "گل"),
        (&["utf-8-sig", "utf_8_sig", "utf8", "UTF8BOM", "65001"], "گل".as_bytes(), "گل"),
        (&["cp936", "gbk", "gb2312", "ms936"], b"\xb6\xa9\xb5\xa5", "订单"),
        (&["cp932", "shift_jis", "shiftjis"], b"\x92\x8d\x95\xb6", "注文"),
        (&["cp949", "euc_kr"], b"\xc1\xd6\xb9\xae", "주문"),
        (&["latin_1", "latin-1", "iso8859_15", "cp1252"], b"T\xfcr", "Tür"),
        (&["cp850", "cp437", "ibm850"], b"T\x81r", "Tür"),
        (&["mac_roman", "macintosh"], b"T\x9fr", "Tür"),
        (&["ansi", "mbcs"], b"Geh\xe4use f\xfcr T\xfcren", "Gehäuse für Türen"),
    ];
    for (names, bytes, job) in cases {
        desk.write("shop.csv", [b"job,M1,M2,due\n", bytes, b",1,2,3\nB,3,4,50\n"].concat());
        for name in names {
            let result =
                desk.json(&format!("rpfs solve shop.csv --method edd --json --encoding {name}"));
            assert_eq!(result["order"][0], job, "{name}");
        }
    }
    desk.refused("rpfs check shop.csv --encoding cp1", &["\"cp1\" is unknown", "cp1256"]);
}

#[test]
fn a_plan_in_csv_has_excels_mark_only_if_a_name_needs_it() {
    let desk = Desk::new();
    for (job, start) in
        [("A", "position,"), ("گل", "\u{feff}position,"), ("订单", "\u{feff}position,")]
    {
        desk.write("shop.csv", format!("job,M1,M2,due\n{job},1,2,3\nB,3,4,50\n"));
        desk.ok("rpfs solve shop.csv -o plan.csv");
        let plan = desk.read("plan.csv");
        assert!(plan.starts_with(start) && plan.contains(job), "{plan}");
        desk.ok("rpfs verify shop.csv --plan plan.csv");
    }
}

#[test]
fn a_pattern_needs_no_shell() {
    let desk = Desk::new();
    desk.write("week [1]/orders.csv", "order,product,due\nA,P,9\nB,P,20\n");
    desk.write("week [1]/routings.csv", "product,step,station,time\nP,1,Saw,2\nP,2,Drill,3\n");
    desk.write("week [1]/~$orders.csv", [7, 0, 0, 0]);
    assert_eq!(desk.json("rpfs solve 'week [1]/*.csv' --objective makespan --json")["value"], 8);
    desk.refused("rpfs solve 'week [1]/*.csv' -o 'week [1]/orders.csv'", &["the input file"]);
    desk.refused("rpfs solve 'week [1]/*.xlsx'", &["*.xlsx", "cannot read"]);
}

#[test]
fn a_signal_during_a_write_leaves_no_temporary_file() {
    let desk = Desk::new();
    desk.ok("rpfs generate 200x30x10 -o shop.json");
    let mut child = desk.shell("exec rpfs export shop.json -o model.lp").spawn().unwrap();
    let temporary = || {
        let files = std::fs::read_dir(desk.path("")).unwrap().flatten();
        let files = files.filter(|it| it.file_name().to_string_lossy().ends_with(".tmp"));
        files.filter(|it| it.metadata().is_ok_and(|it| it.len() > 0)).count()
    };
    while temporary() == 0 {
        assert!(child.try_wait().unwrap().is_none(), "it ended before the signal");
        std::thread::sleep(Duration::from_millis(1));
    }
    desk.ok(&format!("kill -TERM {}", child.id()));
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(temporary(), 0);
}

#[test]
fn the_program_carries_the_licences_of_what_is_in_it() {
    let notices = Desk::new().ok("rpfs notices");
    for part in ["\nHiGHS\n", "\nThe DejaVu fonts\n", "Bitstream", "\ncalamine "] {
        assert!(notices.contains(part), "{part}");
    }
}

/// Windows' own case, a file that is open, is in the Python package's `test_systems.py`.
#[test]
#[cfg(target_os = "linux")]
fn a_file_that_cannot_be_replaced_is_refused_before_the_search() {
    let desk = Desk::new();
    if desk.ok("id -u") != "0\n" {
        return eprintln!("skipped: only root can act as two users");
    }
    desk.write("plan.html", "old");
    desk.ok(&format!("chmod 1777 . && cp '{}' rpfs && chmod a+rx *", crate::RPFS));
    let line = "setpriv --reuid=65534 ./rpfs solve example.json -o plan.html";
    desk.refused(line, &["plan.html", "another user's", "cannot be replaced"]);
    assert_eq!(desk.read("plan.html"), "old");
}
