export default {
  languages: [
    {
      id: "go",
      label: "Go",
      extension: "go",
      check: ["go", "build", "-o", "{program}", "{file}"],
      run: ["{program}"],
      version: ["go", "version"],
      env: { GOCACHE: "{cache}", GOTOOLCHAIN: "local" },
      install: "On Debian or Ubuntu: `apt-get install golang`.",
    },
  ],
};
