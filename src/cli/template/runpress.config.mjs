// How examples are verified. These languages need their compilers only once an article uses them.
export default {
  languages: ["rust", "go", "c", "cpp"],
};
