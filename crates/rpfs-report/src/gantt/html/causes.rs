//! The part of the page that says why each late job is late.

use maud::{Markup, html};

use super::Page;
use crate::view::causes::KINDS;

impl Page<'_> {
    pub(super) fn causes(&self) -> Markup {
        let (view, accounts) = (self.summary.view, self.summary.accounts(usize::MAX));
        let longest = accounts.iter().map(|it| it.1.total()).fold(1, i64::max);
        let is_used = |kind| accounts.iter().any(|it| it.1.sum(|it| it.kind() == kind) > 0);
        let kinds: Vec<_> = KINDS.into_iter().enumerate().filter(|it| is_used(it.0)).collect();
        html! {
            @if !accounts.is_empty() {
                section #why {
                    h2 { "Why is it late?" }
                    p.keys { @for (kind, label) in &kinds { span { i class={ "cause" (kind) } {} (label) } } }
                    table { tbody {
                        @for (job, account) in &accounts {
                            tr data-job=(self.rows[*job]) {
                                td.name {
                                    bdi { (self.summary.title(*job)) }
                                    div.late { (self.summary.late_by(*job).unwrap_or_default()) " late" }
                                }
                                td {
                                    div.parts aria-hidden="true" {
                                        @for &(kind, _) in &kinds {
                                            @let share = account.sum(|it| it.kind() == kind) as f64 / longest as f64;
                                            i class={ "cause" (kind) } style=(format!("width:{:.2}%", 100.0 * share)) {}
                                        }
                                    }
                                    span.account { (account.text(view, usize::MAX)) }
                                }
                            }
                        }
                    } }
                }
            }
        }
    }
}
