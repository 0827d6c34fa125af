// Gathers what a driver says of its probes while one snippet runs.
import type { Message, Reply } from "../../process/exchange.ts";
import type { Observation, Outcome } from "../language.ts";

/** How much had been printed at some moment: characters of a stream, and values. */
interface Mark {
  offset: number;
  values: number;
}

/** When each evaluation began and ended on one stream. The streams arrive in no certain order, so each has its own. */
class Stream {
  /** For each probe, the evaluations that have not ended. Recursion makes several. */
  readonly open = new Map<number, Mark[]>();
  readonly #ended = new Map<number, [Mark, Mark][]>();

  begin(probe: number, mark: Mark): void {
    this.open.set(probe, [...(this.open.get(probe) ?? []), mark]);
  }

  end(probe: number, mark: Mark): void {
    const ended = this.#ended.get(probe) ?? [];
    ended.push([this.open.get(probe)?.pop() ?? mark, mark]);
    this.#ended.set(probe, ended);
  }

  take(probe: number): [from?: Mark, to?: Mark] {
    return this.#ended.get(probe)?.shift() ?? [];
  }
}

export class Observations {
  readonly #streams = { stdout: new Stream(), stderr: new Stream() };
  readonly #values: Observation[] = [];
  readonly #notComments: number[] = [];
  readonly #printedValues: { offset: number; shown?: string[] }[] = [];
  #printed: Reply = { stdout: "", stderr: "" };

  /** Returns whether the message was about a probe or a printed value. */
  hear({ event, stream, ...fields }: Message, printed: Reply): boolean {
    const probe = Number(fields.probe);
    const name = stream === "stderr" ? "stderr" : "stdout";
    const mark = { offset: printed[name].length, values: this.#printedValues.length };
    this.#printed = printed;
    if (event === "text") this.#notComments.push(probe);
    else if (event === "printing") this.#printedValues.push({ ...fields, offset: mark.offset });
    else if (event === "probe") this.#streams[name].begin(probe, mark);
    else if (event === "value") this.#streams[name].end(probe, mark);
    else return false;
    if (event === "value" && name === "stdout") this.#values.push({ shown: [], ...fields, probe });
    return true;
  }

  conclude(): Pick<Outcome, "values" | "printedValues" | "notComments" | "unfinished"> {
    const { stdout, stderr } = this.#printed;
    const lineFrom = (offset: number): string => stdout.slice(offset).split("\n", 1)[0] as string;
    const all = this.#printedValues.map(({ offset, shown }) => shown ?? [lineFrom(offset)]);
    const distinct = (values: string[][]): string[][] | undefined =>
      values.length ? [...new Map(values.map((each) => [each.join("\n"), each])).values()] : undefined;
    const complete = (observation: Observation): Observation => {
      const [from, to] = this.#streams.stdout.take(observation.probe);
      const [errorFrom, errorTo] = this.#streams.stderr.take(observation.probe);
      return {
        ...observation,
        offset: from?.offset,
        printed: stdout.slice(from?.offset, to?.offset ?? 0) || undefined,
        printedError: stderr.slice(errorFrom?.offset, errorTo?.offset ?? 0) || undefined,
        printedValues: distinct(all.slice(from?.values, to?.values ?? 0)),
      };
    };
    return {
      values: this.#values.map(complete),
      printedValues: distinct(all),
      notComments: this.#notComments,
      unfinished: [...this.#streams.stdout.open].flatMap(([probe, { length }]) => (length ? probe : [])),
    };
  }
}
