// The script of Runpress's own pages.
import "./examples.ts";
import { followContents, showCurrentChapter } from "./contents.ts";
import { enableSearch } from "./open-search.ts";
import { enableThemes } from "./theme.ts";

enableThemes();
followContents();
showCurrentChapter();
// A page that the project adds by itself has no search form.
const search = document.querySelector<HTMLElement>(".rp-search");
if (search) enableSearch(search);
