// What a block's name and title say about a file.

export const isDiff = (name: string): boolean => /^(?:u?diff|patch)(?:$|-)/.test(name);

/** `src/main.ts`, `.env` or `Makefile`, and not `Terminal`, `Step 2` or `Node.js`. */
export function isPath(title: string): boolean {
  const hasForm = /^(?:\.\/)?(?:[\w@.+[\]-]+\/)*(?:[\w@.+[\]-]*\.[a-z]\w*|[A-Z][a-z]+file)$/.test(title);
  return hasForm && !/^(?:Node|Next|Vue|Nuxt|React|Express)\.js$/.test(title);
}
