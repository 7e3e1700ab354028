// The check form works without this. It spares a long upload that would be refused, and shows
// that the server is at work.
const form = document.getElementById("check");
const progress = document.getElementById("progress");
const { file, rows } = form.elements;

function validate() {
  const chosen = file.files[0];
  const mostBytes = Number(form.dataset.mostBytes);
  const both = chosen && rows.value.trim() ? "Give pasted rows or a file, not both." : "";
  file.setCustomValidity(chosen?.size > mostBytes ? form.dataset.tooLarge : "");
  rows.setCustomValidity(both);
}

if (file) {
  form.addEventListener("input", validate);
  file.addEventListener("change", () => {
    validate();
    file.reportValidity();
  });
}

form.addEventListener("submit", (event) => {
  // A download leaves the page in place, so nothing would take the words away again.
  progress.textContent = event.submitter?.name === "download" ? "" : "Checking…";
});
window.addEventListener("pageshow", () => {
  progress.textContent = "";
});
