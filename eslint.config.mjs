// The report's scripts are joined into one. Each names what it takes from the others at its top.
const browser = `addEventListener atob DecompressionStream document getComputedStyle innerHeight
  innerWidth matchMedia Option Response`;
const rules = `array-callback-return consistent-return eqeqeq no-const-assign no-dupe-keys no-eval
  no-implied-eval no-new-func no-redeclare no-self-compare no-shadow no-undef no-unreachable
  no-unsafe-optional-chaining no-unused-expressions no-unused-vars no-var prefer-const use-isnan`;
const each = (words, value) => Object.fromEntries(words.split(/\s+/).map((word) => [word, value]));
const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML", "write"];

export default [
  {
    files: ["plugin/**/*.js"],
    languageOptions: { ecmaVersion: 2023, sourceType: "script", globals: each(browser, "readonly") },
    rules: {
      ...each(rules, "error"),
      "max-len": ["error", 100],
      "no-restricted-properties": [
        "error",
        ...markup.map((property) => ({ property, message: "Users' text must stay text." })),
      ],
    },
  },
];
