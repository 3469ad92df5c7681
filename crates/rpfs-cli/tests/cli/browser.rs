//! Real headless Chromium, driven through its DevTools protocol over a pipe.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

/// Chromium reads commands from descriptor 3 and answers on 4. As root it needs its sandbox off.
const LAUNCH: &str = r#"
browser=${CHROMIUM:-$(command -v chromium || command -v chromium-browser || command -v google-chrome)}
[ "$(id -u)" = 0 ] && unsafe=--no-sandbox
exec "$browser" $unsafe --headless --remote-debugging-pipe --user-data-dir="$1" --window-size=1400,1000 \
  --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update \
  --disable-sync --disable-dev-shm-usage about:blank 3<&0 4>&1 </dev/null >/dev/null 2>&1"#;

/// An expression for what the chart shows.
pub(crate) const PICTURE: &str = "document.querySelector('#chart').toDataURL()";

pub(crate) struct Browser {
    process: Child,
    replies: BufReader<ChildStdout>,
    session: Option<Value>,
    calls: u64,
    events: Vec<Value>,
    _profile: tempfile::TempDir,
}

impl Browser {
    pub(crate) fn open(page: &Path) -> Self {
        let profile = tempfile::tempdir().unwrap();
        let mut command = Command::new("sh");
        command
            .args(["-c", LAUNCH, "sh"])
            .arg(profile.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut process = command.spawn().unwrap();
        let replies = BufReader::new(process.stdout.take().unwrap());
        let mut browser = Self {
            process,
            replies,
            session: None,
            calls: 0,
            events: Vec::new(),
            _profile: profile,
        };

        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let attached = browser.call(
            "Target.attachToTarget",
            json!({"targetId": target["targetId"], "flatten": true}),
        );
        browser.session = Some(attached["sessionId"].clone());
        for domain in ["Runtime", "Log", "Network", "Page"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser.call("Page.navigate", json!({"url": format!("file://{}", page.display())}));
        while browser.eval("location.protocol + document.readyState") != "file:complete" {
            std::thread::sleep(std::time::Duration::from_millis(20));
        }
        browser
    }

    fn send(&mut self, method: &str, parameters: Value) -> std::io::Result<()> {
        self.calls += 1;
        let mut message = json!({"id": self.calls, "method": method, "params": parameters});
        self.session.iter().for_each(|session| message["sessionId"] = session.clone());
        write!(self.process.stdin.as_ref().unwrap(), "{message}\0")
    }

    pub(crate) fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.send(method, parameters).unwrap();
        loop {
            let mut bytes = Vec::new();
            self.replies.read_until(0, &mut bytes).unwrap();
            assert_eq!(
                bytes.pop(),
                Some(0),
                "Chromium ended or is missing; scripts/test installs it"
            );
            let reply: Value = serde_json::from_slice(&bytes).unwrap();
            if reply["id"] == self.calls {
                assert!(reply["error"].is_null(), "{method}: {reply}");
                return reply["result"].clone();
            }
            assert_ne!(
                reply["method"], "Page.javascriptDialogOpening",
                "a name was run as a script"
            );
            self.events.push(reply);
        }
    }

    pub(crate) fn eval(&mut self, expression: &str) -> Value {
        let reply = self.call(
            "Runtime.evaluate",
            json!({"expression": expression, "returnByValue": true, "awaitPromise": true}),
        );
        assert!(reply["exceptionDetails"].is_null(), "{expression}: {reply}");
        reply["result"]["value"].clone()
    }

    /// The text that an element shows.
    pub(crate) fn text(&mut self, selector: &str) -> String {
        let shown = format!(
            "(it => it.hidden ? '' : it.textContent)(document.querySelector('{selector}'))"
        );
        self.eval(&shown).as_str().unwrap().into()
    }

    /// The point at these shares of an element's width and height.
    pub(crate) fn point(&mut self, selector: &str, across: f64, down: f64) -> [f64; 2] {
        let point = format!(
            "(it => [it.x + it.width * {across}, it.y + it.height * {down}])(document.querySelector('{selector}').getBoundingClientRect())"
        );
        serde_json::from_value(self.eval(&point)).unwrap()
    }

    /// `kind` is Moved, Pressed, Released or Wheel, which scrolls up.
    pub(crate) fn mouse(&mut self, kind: &str, [x, y]: [f64; 2]) {
        let button = if ["Pressed", "Released"].contains(&kind) { "left" } else { "none" };
        let event = json!({"type": format!("mouse{kind}"), "x": x, "y": y, "button": button, "clickCount": 1, "deltaX": 0, "deltaY": -400});
        self.call("Input.dispatchMouseEvent", event);
        self.settle();
    }

    /// Waits until the page has been drawn again.
    pub(crate) fn settle(&mut self) {
        self.eval("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
    }

    /// `kind` is Start, Move or End, and `fingers` are those that are down after it.
    pub(crate) fn touch(&mut self, kind: &str, fingers: &[[f64; 2]]) {
        let points = fingers.iter().zip(0..).map(|([x, y], id)| json!({"x": x, "y": y, "id": id}));
        let event =
            json!({"type": format!("touch{kind}"), "touchPoints": points.collect::<Value>()});
        self.call("Input.dispatchTouchEvent", event);
        self.settle();
    }

    pub(crate) fn tap(&mut self, point: [f64; 2]) {
        self.touch("Start", &[point]);
        self.touch("End", &[]);
    }

    /// A key by its name in the DOM.
    pub(crate) fn press(&mut self, key: &str) {
        // The browser itself moves the focus, and goes by the key's number.
        let number = if key == "Tab" { 9 } else { 0 };
        for kind in ["rawKeyDown", "keyUp"] {
            let event = json!({"type": kind, "key": key, "windowsVirtualKeyCode": number});
            self.call("Input.dispatchKeyEvent", event);
        }
        self.settle();
    }

    pub(crate) fn click(&mut self, point: [f64; 2]) {
        ["Moved", "Pressed", "Released"].into_iter().for_each(|kind| self.mouse(kind, point));
    }

    /// Types into the field that has the focus.
    pub(crate) fn type_in(&mut self, text: &str) {
        self.call("Input.insertText", json!({"text": text}));
    }

    /// Anything on the console, and any request for more than the page itself.
    pub(crate) fn complaints(&mut self) -> Vec<Value> {
        self.eval("0");
        let is_complaint = |event: &&Value| match event["method"].as_str().unwrap_or("") {
            "Runtime.exceptionThrown" | "Runtime.consoleAPICalled" | "Log.entryAdded" => true,
            "Network.requestWillBeSent" => {
                event["params"]["type"] != "Document"
                    && event["params"]["request"]["url"] != "data:,"
            }
            _ => false,
        };
        self.events.iter().filter(is_complaint).cloned().collect()
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        self.session = None;
        let _ = self.send("Browser.close", json!({}));
        drop(self.process.stdin.take());
        let _ = self.process.wait();
    }
}
