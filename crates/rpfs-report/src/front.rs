//! A front of two objectives: its plot, and a page that leads to the plan of each point.

use maud::{PreEscaped, html};
use rpfs_core::{Front, Instance, Objective, printable};

use crate::page::{page, picture};
use crate::palette::{INK, MUTED};
use crate::plot::{LEFT, PLOT_HEIGHT, RIGHT, WIDTH, frame};
use crate::scale::{Scale, px};

const TOP: f64 = 16.0;
/// The least distance between two points that both have their number beside them, in pixels.
const LABEL_ROOM: f64 = 18.0;

/// Draws the points on the staircase that bounds all that they are as good as.
pub fn front_svg(instance: &Instance, front: &Front) -> String {
    let scale = |axis: usize, pixels| {
        let values = || front.points.iter().map(|it| it.values[axis].to_f64());
        let (low, high) = (values().fold(f64::MAX, f64::min), values().fold(0.0, f64::max));
        let margin = if high > low { (high - low) / 12.0 } else { (high / 20.0).max(1.0) };
        Scale { values: (low - margin, high + margin), pixels }
    };
    let (x, y) = (scale(0, (LEFT, RIGHT)), scale(1, (TOP + PLOT_HEIGHT, TOP)));
    let [across, up] = front.objectives.map(|it| label(instance, it));
    let (frame, height) = frame(&(across, up), (x, y), &x.ticks(6));
    let points = front.points.iter().map(|it| it.values.map(|it| it.to_f64()));
    let points: Vec<_> = points.map(|[a, b]| (px(x.at(a)), px(y.at(b)))).collect();
    let steps: String = points.iter().map(|(x, y)| format!("H{x}V{y}")).collect();
    let mut labelled = (f64::MIN, 0.0);
    let mut has_room = |(x, y): (f64, f64)| {
        let has_room = (x - labelled.0).max(y - labelled.1) >= LABEL_ROOM;
        labelled = if has_room { (x, y) } else { labelled };
        has_room
    };
    let content = html! {
        (frame)
        path d=(format!("M{} {TOP}{steps}H{RIGHT}", points[0].0)) fill="none" stroke=(MUTED) {}
        @for (index, (&(x, y), point)) in points.iter().zip(&front.points).enumerate() {
            circle cx=(x) cy=(y) r="3.5" fill=(INK) {
                title { (index + 1) ": " (point.values[0]) ", " (point.values[1]) }
            }
            @if has_room((x, y)) { text x=(px(x + 5.0)) y=(px(y - 5.0)) font-size="10" { (index + 1) } }
        }
    };
    picture(&front.headline(), (WIDTH, height), content)
}

/// The plot, and a table of the points. `plan` gives the name of a point's own page.
pub fn front_html(instance: &Instance, front: &Front, plan: impl Fn(usize) -> String) -> String {
    let name = printable(instance.name());
    let address = |name: &str| name.bytes().map(|it| format!("%{it:02X}")).collect::<String>();
    let body = html! {
        main.report {
            h1 { (name) }
            p { (front.headline()) }
            figure { (PreEscaped(front_svg(instance, front))) }
            table {
                thead { tr {
                    th.number { "Point" }
                    @for objective in front.objectives { th.number { (label(instance, objective)) } }
                    th { "Plan" }
                } }
                tbody {
                    @for (index, point) in front.points.iter().enumerate() {
                        tr {
                            td.number { (index + 1) }
                            @for value in point.values { td.number { (value) } }
                            td { a href=(address(&plan(index))) { (printable(&plan(index))) } }
                        }
                    }
                }
            }
        }
    };
    page(&format!("{name}: {}", front.headline()), "", body)
}

fn label(instance: &Instance, objective: Objective) -> String {
    let mut label = objective.name().replace('-', " ");
    label[..1].make_ascii_uppercase();
    let unit = instance.calendar().unit.filter(|_| objective != Objective::LateJobs);
    unit.map_or(label.clone(), |unit| format!("{label}, {unit}"))
}
