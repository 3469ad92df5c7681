//! Files of other kinds are refused by that name, and a refusal's advice is true.

use rpfs_io::ReadOptions;

use crate::{expect_all, read};

#[test]
fn other_kinds_of_file_are_named() {
    expect_all(
        &ReadOptions::default(),
        &[
            ("set JOBS := a b;\nparam p: 1 2 :=\na 3 4\nb 5 6;", "error: AMPL"),
            ("/* made today */\njobs = 2;\ntimes = [[3, 4], [5, 6]];", "error: OPL"),
            ("n = 2;\nduration = [| 3, 4\n | 5, 6 |];", "error: MiniZinc"),
            ("Shop: Flow\nJob: A\n  Due: 9\n  Oper: Saw;3;A", "error: Lekin"),
            ("2 3\n0 4 1 5 2 7\n2 9 0 3 1 6", "error: this is a plant"),
            ("0 4 1 5 2 7\n2 9 0 3 1 6\n1 8 0 2 2 2", "error: row 2 ... job shop"),
            (
                "job,machine,time,machine,time\nA,Saw,1,Drill,2\nB,Drill,5,Saw,6",
                "error: row 3 ... job shop",
            ),
            (r#"{"n": 2, "processing_times": [[3, 4], [5, 6]]}"#, "error: another program's JSON"),
            ("[[3, 4], [5, 6]]", "error: another program's JSON"),
            ("<html><table><tr><td>3</td></tr></table></html>", "error: HTML"),
        ],
    );
}

#[test]
fn a_refusal_names_a_flag_only_if_that_gets_the_file_read() {
    for (text, flag, further) in [
        ("1 2 3 4\n5 6 7 8\n9 1 2 3 4 5\n1 1 1 1", "--rows", "with that settled, there is more"),
        ("7 7 7 7\n1 2 3 4 5 6 7 8 9\n5 6 7 8 9 1 2 3 4", "--rows jobs|machines", "left out"),
        ("job,due,Saw\nA,2027-01-05,2\nB,2027-01-06,soon", "--start", "\"soon\" is not a number"),
        ("job;Saw;Drill\nA;1.250;2\nB;5;", "--decimal", "the cell is empty"),
    ] {
        let error = read(text).unwrap_err().to_string();
        assert!(!error.contains(flag) && error.contains(further), "{text}\n{error}");
    }
    let error = read("job,due,deadline,Saw\nA,1,2,3\nB,4,,6").unwrap_err().to_string();
    assert!(error.ends_with("only with --ignore deadline"), "{error}");
}
