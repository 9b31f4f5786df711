document.querySelector("button").addEventListener("click", async () => {
  await window.notes.save(document.querySelector("input").value, "yes");
  document.querySelector("output").value = JSON.stringify(await window.notes.list());
  document.title = `${await window.notes.count()} notes`;
});
