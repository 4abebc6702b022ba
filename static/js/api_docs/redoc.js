const reference = document.getElementById("reference");

Redoc.init(
  reference.dataset.document,
  {
    expandResponses: "200,201",
    theme: {
      typography: { fontFamily: "system-ui, sans-serif", headings: { fontFamily: "inherit" } },
    },
  },
  reference,
);
