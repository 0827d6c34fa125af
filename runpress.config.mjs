export default {
  languages: [
    "rust",
    "go",
    "c",
    "cpp",
    {
      id: "perl",
      label: "Perl",
      extension: "pl",
      check: ["perl", "-c", "{file}"],
      run: ["perl", "{file}"],
      install: "On Debian or Ubuntu: `apt-get install perl`.",
    },
  ],
};
