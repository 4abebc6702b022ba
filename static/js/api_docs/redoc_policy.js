// Fits ReDoc, which has no options for either of these, to the Content Security Policy.
{
  // Some of its style elements are made as it loads, without a nonce.
  const { nonce } = document.currentScript;
  const createElement = document.createElement.bind(document);
  document.createElement = (name, options) => {
    const element = createElement(name, options);
    if (name === "style") element.nonce = nonce;
    return element;
  };

  // Its menu shows a logo from its makers' server. An empty picture takes that one's place.
  const blank = "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 1 1'/%3E";
  HTMLImageElement.prototype.setAttribute = function (name, value) {
    const remote = name === "src" && String(value).startsWith("https://cdn.redoc.ly/");
    Element.prototype.setAttribute.call(this, name, remote ? blank : value);
  };
  Object.defineProperty(HTMLImageElement.prototype, "src", {
    set(value) {
      this.setAttribute("src", value);
    },
  });
}
