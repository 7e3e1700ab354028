// The form works without this. It spares a long upload that would be refused, and shows that the
// server is at work.
const form = document.getElementById("job");
const progress = document.getElementById("progress");
const { file, rows } = form.elements;

function validate() {
  const bytes = [...file.files].reduce((sum, chosen) => sum + chosen.size, 0);
  const both = file.files.length && rows.value.trim();
  file.setCustomValidity(bytes > Number(form.dataset.maxBytes) ? form.dataset.tooLarge : "");
  rows.setCustomValidity(both ? "Give pasted rows or a file, not both." : "");
}

if (file) {
  form.addEventListener("input", validate);
  file.addEventListener("change", () => {
    validate();
    file.reportValidity();
  });
}

let fading;
form.addEventListener("submit", (event) => {
  clearTimeout(fading);
  const isDownload = event.submitter?.name === "download";
  progress.textContent = isDownload ? "The download starts when the file is made." : "Working…";
  // A download leaves the page in place, so nothing else would take the words away.
  if (isDownload) fading = setTimeout(() => (progress.textContent = ""), 4000);
});
window.addEventListener("pageshow", () => {
  progress.textContent = "";
});
