// What is under the pointer, in words.

const holds = ([from, to], moment) => from <= moment && moment < to;
const downText = ({ span, reason }) => `${reason ? `${reason}: ` : ""}${span.map(when).join(" to ")}`;
const downAt = (lane, ticks) => breakdowns.filter(hasLane(lane)).filter((it) => holds(it.span, ticks));

function whyIdle(lane, ticks) {
  const down = downAt(lane, ticks);
  if (down.length > 0) return [`${lanes[lane].name} is down`, ...down.map(downText)].join("\n");
  const band = bands.find(hasLane(lane));
  if (band?.overtime.some((span) => holds(span, ticks))) return `${lanes[lane].name} has overtime`;
  if (!band?.spans.some((span) => holds(span, ticks % band.period))) return null;
  return `${lanes[lane].name} is ${lane >= plant?.firstOperator ? "off" : "closed"}`;
}

// What is under the pointer: an operation, a job, a lane's name, or the reason for an idle lane.
function target({ offsetX: x, offsetY: y }) {
  if (y < box.top) {
    const job = jobsWithDiamonds().findLast((it) => Math.abs(xOf(jobs[it].due) - x) < 7);
    return job === undefined || y < box.top - 16 || x < box.left ? null : { job };
  }
  if (!rows[rowAt(y)]) return null;
  const { operations, lane, job, isShortened } = rows[rowAt(y)];
  const operation = operations[countWhile(operations, (it) => endOf(it) < timeAt(x))];
  if (x >= box.left && starts[operation] <= timeAt(x + 1)) {
    const [[top, height], [place, count]] = [sliceOf(operation), state.byJob ? [0, 1] : shareOf(operation)];
    const hit = operation + Math.max(-place, Math.min(Math.floor((y - top) / height), count - 1 - place));
    return { job: jobOf(hit), operation: hit, down: downAt(laneOf(hit), timeAt(x)) };
  }
  if (state.byJob) return { job };
  if (x < box.left) return { lane, text: isShortened ? lanes[lane].name : "" };
  const text = whyIdle(lane, timeAt(x));
  return text ? { text } : null;
}

function runMates(operation) {
  const [place, count] = shareOf(operation);
  const others = Array.from({ length: count }, (_, at) => operation - place + at).filter((it) => it !== operation);
  return others.slice(0, 8).map((it) => jobs[jobOf(it)].name).join(", ") + (count > 9 ? ", …" : "");
}

// The lanes of its machine and of its operator, if it has one.
function lanesOf(operation) {
  const both = [lanes[laneOf(operation)], lanes[plant?.partners[operation]]];
  return isOnOperator(operation) ? both.reverse() : both;
}

const outlook = (job) => `Completes ${when(job.completion)}${job.due === null ? "" : `, due ${when(job.due)}: ${job.note}`}`;

function describeStep(operation) {
  const [machine, operator] = lanesOf(operation);
  const label = plant.labels[operation] && ` (${plant.labels[operation]})`;
  const lines = [`Step ${plant.numbers[operation]}${label} on ${machine.name}${operator ? ` with ${operator.name}` : ""}`];
  if (runMates(operation)) lines.push(`In one run with ${runMates(operation)}`);
  return [...lines, ...(overruns.get(operation) ?? []).map((text) => `Overrun: ${text}`)];
}

function describe({ job: index, operation, text, down }) {
  if (text !== undefined) return text;
  const job = jobs[index];
  const lines = [job.name, ...job.details.map((it, at) => it && `${data.columns[at]}: ${it}`).filter(Boolean).slice(0, 6)];
  if (operation !== undefined) {
    const step = data.saysLevels ? `Level ${levelOf(operation) + 1}` : `Step ${routes[index].indexOf(operation) + 1} of ${routes[index].length}`;
    lines.push(...(plant ? describeStep(operation) : [`${step} on ${lanes[laneOf(operation)].name}`]));
    lines.push(`${when(starts[operation])} to ${when(endOf(operation))} (${amount(lengths[operation])})`);
    if (paused.has(operation)) lines.push(`Paused for ${amount(lengths[operation] - paused.get(operation).work)} of that`);
    lines.push(...down.map((it) => `Down: ${downText(it)}`));
    if (setups?.[operation]) lines.push(`After a setup of ${amount(setups[operation])}`);
    if (onChain.has(operation)) lines.push("On the critical chain");
  }
  lines.push(outlook(job));
  if (job.change) lines.push(`Against the earlier plan: ${job.change}`);
  return lines.join("\n");
}
