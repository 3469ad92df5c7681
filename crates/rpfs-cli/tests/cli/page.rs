//! The page of a plan by touch and by keyboard, on a phone, on paper and in other colours.

use serde_json::{Value, json};

use crate::Desk;
use crate::browser::{Browser, PICTURE};

const LONG_ORDER: &str = "Replacement parts for the northern pumping station, second delivery";
const LONG_MACHINE: &str = "Five-axis machining centre with pallet changer in hall B, number";
/// With the Persian kaf and yeh.
const PERSIAN: &str = "\u{6a9}\u{627}\u{628}\u{6cc}\u{646}\u{62a}";

/// Sixty late orders, an oven, an operator and a down time.
fn page() -> (Desk, Browser) {
    let desk = Desk::new();
    let mills = [1, 2].map(|it| format!("{LONG_MACHINE} {it}"));
    let names =
        (1..=58).rev().map(|it| format!("WO-{it}")).chain([LONG_ORDER, PERSIAN].map(String::from));
    let job = |(name, at): (String, usize)| {
        let mill = json!({"on": {&mills[at % 2]: 2}, "skill": "mill"});
        json!({"name": name, "due": at, "route": [mill, {"name": "Cure", "on": {"Oven": 3}, "family": "Hot"}]})
    };
    let plant = json!({
        "version": 3, "start": "2027-01-04", "unit": "hours",
        "machines": [{"name": "Oven", "capacity": 3, "down": [[0, 60, "New lining"]]}, {"name": mills[0]}, {"name": mills[1]}],
        "operators": [{"name": "Ann", "skills": ["mill"]}],
        "jobs": names.zip(0..).map(job).collect::<Value>(),
    });
    desk.write("plant.json", plant.to_string());
    desk.ok("rpfs solve plant.json --method edd -o p.html");
    let page = Browser::open(&desk.path("p.html"));
    (desk, page)
}

/// Draws again, and gives each text on the chart with its left, right and height.
fn texts_drawn(page: &mut Browser) -> Vec<(String, f64, f64, f64)> {
    let watch = "(() => {
        const [pen, texts] = [document.querySelector('#chart').getContext('2d'), []];
        pen.fillText = (text, x, y) => {
            const it = pen.measureText(text);
            texts.push([text, x - it.actualBoundingBoxLeft, x + it.actualBoundingBoxRight, y]);
        };
        dispatchEvent(new Event('resize'));
        delete pen.fillText;
        dispatchEvent(new Event('resize'));
        return texts;
    })()";
    serde_json::from_value(page.eval(watch)).unwrap()
}

/// The text of each element that is cut off, or reaches beyond the window.
const CUT_OFF: &str = "[...document.querySelectorAll('body :not(script, option)')].filter(it =>
    it.checkVisibility() && (it.getBoundingClientRect().right > document.documentElement.clientWidth + 1
    || it.scrollWidth > it.clientWidth + 1 && it.clientWidth > 0 && !it.matches('select, input'))).map(it => it.outerHTML.slice(0, 80))";

#[test]
fn on_a_phone() {
    let (_desk, mut page) = page();
    page.call(
        "Emulation.setDeviceMetricsOverride",
        json!({"width": 375, "height": 667, "deviceScaleFactor": 2, "mobile": true}),
    );
    page.call("Emulation.setTouchEmulationEnabled", json!({"enabled": true}));
    page.settle();
    assert_eq!((page.eval("innerWidth"), page.eval(CUT_OFF)), (json!(375), json!([])));
    assert!(page.text("#lateness").contains(LONG_ORDER));

    // Each mill keeps the end of its name, and no name runs into its load.
    let texts = texts_drawn(&mut page);
    for ending in [" 1", " 2"] {
        let name = texts.iter().find(|it| it.0.starts_with("Five") && it.0.ends_with(ending));
        let (text, _, right, height) = name.unwrap_or_else(|| panic!("{texts:?}"));
        let beside = texts.iter().filter(|it| it.3 == *height && it.0 != *text);
        assert!(text.contains('…') && beside.clone().all(|it| it.1 >= *right), "{texts:?}");
    }

    page.eval("document.querySelector('#chart').scrollIntoView()");
    let name = page.point("#chart", 0.1, 0.52);
    page.tap(name);
    assert_eq!(page.text("#steps h2"), format!("{LONG_MACHINE} 1"));
    assert_eq!(page.eval("document.querySelectorAll('#steps tbody tr').length"), 30);
    assert!(page.text("#steps tbody tr").contains("WO-58Mon 2027-01-04 00:00Mon 2027-01-04 02:00"));
    assert_eq!(page.eval(CUT_OFF), json!([]));
    let close = page.point("#close", 0.5, 0.5);
    page.tap(close);
    assert_eq!(page.text("#steps"), "");

    let [x, y] = page.point("#chart", 0.7, 0.5);
    page.touch("Start", &[[x - 15.0, y], [x + 15.0, y]]);
    [30.0, 45.0, 60.0].into_iter().for_each(|by| page.touch("Move", &[[x - by, y], [x + by, y]]));
    page.touch("End", &[]);
    assert!(page.text("#status").starts_with("Showing"));

    page.eval("document.querySelector('#jobs tbody tr').scrollIntoView()");
    let row = page.point("#jobs tbody tr", 0.5, 0.5);
    page.tap(row);
    assert_eq!(page.text("#steps h2"), "WO-58");
    let steps = page.text("#steps");
    assert!(
        steps.contains("OvenWed 2027-01-06 12:00") && steps.contains("closed hours"),
        "{steps}"
    );
    assert_eq!(page.complaints(), [] as [Value; 0]);
}

#[test]
fn on_paper() {
    let (_desk, mut page) = page();
    page.eval("document.querySelector('#by-job').click()");
    let dark = json!([{"name": "prefers-color-scheme", "value": "dark"}]);
    page.call("Emulation.setEmulatedMedia", json!({"media": "print", "features": dark}));
    page.settle();
    let drawn = page.eval("[...document.querySelectorAll('#pages canvas')].filter(it => it.checkVisibility()).map(it => it.ariaLabel)");
    let drawn: Vec<String> = serde_json::from_value(drawn).unwrap();
    assert_eq!((drawn.len(), drawn.concat().matches("WO-").count()), (2, 58));
    let scrolling = "[...document.querySelectorAll('body *')].filter(it => getComputedStyle(it).overflowY != 'visible' && it.scrollHeight > it.clientHeight + 1).length";
    assert_eq!((page.eval(scrolling), page.eval(CUT_OFF)), (json!(0), json!([])));
    assert_eq!(page.eval("getComputedStyle(document.body).backgroundColor"), "rgb(255, 255, 255)");

    // Real printing leaves the chart on the screen as it was.
    page.call("Emulation.setEmulatedMedia", json!({}));
    page.settle();
    let before = page.eval(PICTURE);
    page.eval("addEventListener('beforeprint', () => window.printed = document.querySelectorAll('#pages canvas').length)");
    page.call("Page.printToPDF", json!({"preferCSSPageSize": true}));
    page.settle();
    assert_eq!(page.eval("printed"), 2);
    assert!(page.eval(PICTURE) == before);
    assert_eq!(page.complaints(), [] as [Value; 0]);
}

#[test]
fn by_keyboard() {
    let (_desk, mut page) = page();
    let focus = "(it => getComputedStyle(it.closest('.group label') ?? it).outlineStyle == 'none' ? 'unseen' : it.id || it.closest('[id]').id)(document.activeElement)";
    let mut stops: Vec<String> = Vec::new();
    while stops.last().is_none_or(|it| it != "jobs") && stops.len() < 40 {
        page.press("Tab");
        stops.push(page.eval(focus).as_str().unwrap().into());
    }
    stops.dedup();
    let expected = "lateness loads find station late by-machine colour chain zoom-out zoom-in day reset chart keys why jobs";
    assert_eq!(stops.join(" "), expected);

    ["ArrowDown", "Enter"].into_iter().for_each(|key| page.press(key));
    assert_eq!((page.text("#steps h2"), page.eval(focus)), ("WO-57".into(), json!("steps-body")));
    assert!(page.text("#steps").contains("Mon 2027-01-04 02:00Mon 2027-01-04 04:00"));
    page.press("Escape");
    assert_eq!(page.eval("document.activeElement.firstChild.textContent"), "WO-57");

    page.eval("document.querySelector('#chart').focus()");
    ["ArrowDown", "+"].into_iter().for_each(|key| page.press(key));
    assert!(page.text("#steps").contains("Oven is down: New lining: Mon 2027-01-04 00:00 to Wed"));
    assert!(page.text("#status").starts_with("Showing") && page.eval(focus) == "chart");
    page.press("Escape");
    assert_eq!((page.text("#status"), page.text("#steps")), Default::default());

    // A tooltip says what is under the pointer, and goes when that changes.
    let point = page.point("#chart", 0.3, 0.25);
    for key in ["+", "ArrowLeft", "Escape"] {
        page.mouse("Moved", point);
        assert!(page.text("#tip").starts_with("Oven is down\nNew lining: "), "{key}");
        page.press(key);
        assert_eq!(page.text("#tip"), "", "{key}");
    }
    assert!(texts_drawn(&mut page).iter().any(|it| it.0 == "New lining"));

    let arabic = PERSIAN.replace('\u{6a9}', "\u{643}").replace('\u{6cc}', "\u{64a}");
    for (typed, count, first) in [("wo-1", 11, "WO-1"), (&arabic, 1, PERSIAN), ("WO-۵", 10, "WO-5")]
    {
        ["Escape", "/"].into_iter().for_each(|key| page.press(key));
        page.type_in(typed);
        assert!(
            page.text("#status").starts_with(&format!("{count} of 60 found · Following {first} ·"))
        );
        assert_eq!(page.text("#jobs tbody tr:not([hidden]) td"), first);
    }
    page.press("Escape");
    assert_eq!(page.text("#jobs tbody td"), "WO-58");
    assert_eq!(page.complaints(), [] as [Value; 0]);
}

#[test]
fn in_other_colours() {
    let (_desk, mut page) = page();
    // From 0 to 255: the page, its text, and the names on the chart.
    let lightness = "(() => {
        const pen = new OffscreenCanvas(40, 255).getContext('2d');
        pen.drawImage(document.querySelector('#chart'), 0, 0);
        const pixels = pen.getImageData(0, 55, 40, 200).data;
        const inked = [...pixels.keys()].filter(at => at % 4 == 3 && pixels[at] > 200 && Math.floor(at / 160) % 84 > 25 && Math.floor(at / 160) % 84 < 55);
        const green = colour => Number(colour.match(/\\d+/g)[1]);
        const { backgroundColor, color } = getComputedStyle(document.body);
        return [green(backgroundColor), green(color), inked.reduce((sum, at) => sum + pixels[at - 2], 0) / inked.length];
    })()";
    for (scheme, forced) in
        [("light", "none"), ("dark", "none"), ("dark", "active"), ("light", "active")]
    {
        let features = json!([{"name": "prefers-color-scheme", "value": scheme}, {"name": "forced-colors", "value": forced}]);
        page.call("Emulation.setEmulatedMedia", json!({"features": features}));
        page.settle();
        let [paper, text, names]: [f64; 3] = serde_json::from_value(page.eval(lightness)).unwrap();
        assert_eq!(paper < 50.0, scheme == "dark", "{scheme} {forced}");
        assert!(
            (paper - text).abs() > 180.0 && (paper - names).abs() > 180.0,
            "{scheme} {forced}: {paper} {text} {names}"
        );
        let swatch =
            page.eval("getComputedStyle(document.querySelector('#why .cause0')).backgroundColor");
        assert_eq!(swatch, "rgb(0, 114, 178)");
    }
    assert_eq!(page.complaints(), [] as [Value; 0]);
}
