// Every page of the site: its path, its kind and what it lists.
import { fillLabel } from "../../render/script-labels.ts";
import { byOrder, compareText } from "./order.ts";
import { relatedPosts } from "./related.ts";
import type { Entry, Site, Term } from "./site.ts";

export interface Group extends Term {
  entries: Entry[];
}

export interface Neighbours {
  previous?: Term | undefined;
  next?: Term | undefined;
}

export type View = { path: string } & (
  | ({ kind: "post"; entry: Entry; parts: Entry[]; related: Entry[] } & Neighbours)
  | ({ kind: "doc"; entry: Entry; chapters: Group[] } & Neighbours)
  | { kind: "page"; entry: Entry }
  | ({ kind: "front"; title: string; entry: Entry | undefined; entries: Entry[] } & Neighbours)
  | { kind: "list"; title: string; label?: string; ordered?: boolean; entries: Entry[] }
  | { kind: "docs"; title: string; chapters: Group[] }
  | { kind: "terms"; title: string; groups: Group[] }
  | { kind: "archive"; groups: Group[] }
  | { kind: "search" }
);

const linkTo = (entry: Entry | undefined): Term | undefined =>
  entry && { name: entry.title, path: entry.path };

function neighbours(entries: readonly Entry[], index: number): Neighbours {
  return { previous: linkTo(entries[index - 1]), next: linkTo(entries[index + 1]) };
}

function groupBy(entries: readonly Entry[], termsOf: (entry: Entry) => Term[]): Group[] {
  const groups = new Map<string, Group>();
  for (const entry of entries) {
    for (const term of termsOf(entry)) {
      const group = groups.get(term.path) ?? { ...term, entries: [] };
      groups.set(term.path, group);
      group.entries.push(entry);
    }
  }
  return [...groups.values()];
}

/** The front page and the index of posts. An article at either path is its introduction. */
function pagedViews(posts: Entry[], site: Site): View[] {
  const { labels } = site;
  const count = Math.ceil(posts.length / site.postsPerPage);
  const pathOf = (page: number): string => (page === 1 ? "/posts/" : `/posts/page/${page}/`);
  const pageOf = (page: number, path: string, title: string): View => ({
    kind: "front",
    path,
    title,
    entry: site.entries.find((entry) => entry.path === path),
    entries: count
      ? posts.slice((page - 1) * site.postsPerPage, page * site.postsPerPage)
      : site.entries.filter((entry) => entry.kind === "doc"),
    previous: page > 1 ? { name: labels.newerPosts, path: pathOf(page - 1) } : undefined,
    next: page < count ? { name: labels.olderPosts, path: pathOf(page + 1) } : undefined,
  });
  const pages = Array.from({ length: count }, (_, index) =>
    pageOf(
      index + 1,
      pathOf(index + 1),
      index ? fillLabel(labels.postsPage, { number: index + 1, count }) : labels.posts,
    ),
  );
  return [pageOf(1, "/", site.title), ...pages];
}

function termViews(folder: string, title: string, label: string, groups: Group[], ordered = false): View[] {
  if (!groups.length) return [];
  const sorted = groups.toSorted((a, b) => compareText(a.name, b.name));
  return [
    { kind: "terms", path: `/${folder}/`, title, groups: sorted },
    ...groups.map(
      ({ name, path, entries }): View => ({ kind: "list", path, title: name, label, ordered, entries }),
    ),
  ];
}

function postViews(posts: Entry[], series: Group[], shared: Group[]): View[] {
  const related = relatedPosts(
    posts,
    shared.map((group) => group.entries.filter((entry) => entry.kind === "post")),
  );
  return posts.map((entry) => {
    const parts = series.find((group) => group.path === entry.series?.path)?.entries ?? [];
    const around = parts.length ? neighbours(parts, parts.indexOf(entry)) : {};
    return { kind: "post", path: entry.path, entry, parts, related: related.get(entry) ?? [], ...around };
  });
}

/** Docs of one `group`, or else of one subfolder, make a chapter. The rest are in one without a name. */
function chapterOf({ file, group }: Entry): Term[] {
  const folder = file.split("/").slice(2, -1)[0] ?? "";
  const name = group || folder.replace(/[-_]+/g, " ").replace(/^./, (letter) => letter.toUpperCase());
  return [{ path: name.toLowerCase(), name }];
}

function docViews(docs: Entry[], title: string): View[] {
  const chapters = groupBy(docs, chapterOf).sort((a, b) => Number(Boolean(a.name)) - Number(Boolean(b.name)));
  const entries = chapters.flatMap((chapter) => chapter.entries);
  const pages = entries.map(
    (entry, index): View => ({
      kind: "doc",
      path: entry.path,
      entry,
      chapters,
      ...neighbours(entries, index),
    }),
  );
  return docs.length ? [...pages, { kind: "docs", path: "/docs/", title, chapters }] : [];
}

function yearOf({ date }: Entry, undated: string): Term[] {
  const name = date?.slice(0, 4) ?? undated;
  return [{ name, path: name }];
}

/** An article takes the place of a generated page at the same path. */
export function viewsOf(site: Site): View[] {
  const {
    post: posts = [],
    doc: docs = [],
    page: pages = [],
  } = Object.groupBy(site.entries, ({ kind }) => kind);
  const tags = groupBy([...posts, ...docs], (entry) => entry.tags);
  const languages = groupBy([...posts, ...docs], (entry) => entry.languages);
  const series = groupBy(posts.toSorted(byOrder), (entry) => (entry.series ? [entry.series] : []));
  const { labels } = site;
  const views: View[] = [
    ...postViews(posts, series, [...tags, ...languages]),
    ...docViews(docs, labels.docs),
    ...pagedViews(posts, site),
    ...pages.map((entry): View => ({ kind: "page", path: entry.path, entry })),
    ...termViews("tags", labels.tags, labels.tag, tags),
    ...termViews("languages", labels.languages, labels.language, languages),
    ...termViews("series", labels.series, labels.series, series, true),
    ...(posts.length
      ? [
          {
            kind: "archive",
            path: "/archive/",
            groups: groupBy(posts, (entry) => yearOf(entry, labels.undated)),
          } as const,
        ]
      : []),
    { kind: "search", path: "/search/" },
  ];
  const first = [...Map.groupBy(views, (view) => view.path).values()].flatMap((same) => same.slice(0, 1));
  return first.filter((view) => !site.taken.includes(view.path));
}
