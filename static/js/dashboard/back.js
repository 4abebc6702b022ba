// The link back to a list keeps the filters and the page that the list was left with.
const link = document.querySelector("a.back");
const from = URL.canParse(document.referrer) && new URL(document.referrer);
if (link && from && from.origin === link.origin && from.pathname === link.pathname) {
  link.search = from.search || link.search;
}
