/** The lending desk: one form, whose buttons each call the API. */
export const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Lending desk</title>
<link rel="icon" href="data:,">
<style>
  body { font: 16px system-ui, sans-serif; max-width: 44rem; margin: 2rem auto; }
  label { display: inline-block; margin: 0 1rem 1rem 0; }
  [role=alert] { color: #b3261e; }
</style>
<h1>Lending desk</h1>
<form aria-busy="false">
  <label>Member <input name="member"></label>
  <label>Title <input name="title"></label>
  <label>Copies <input name="copies" type="number" value="1"></label>
  <label>Days <input name="days" type="number" value="1"></label>
  <p>
    <button value="/books">Stock</button>
    <button value="/members">Enrol</button>
    <button value="/loans">Borrow</button>
    <button value="/returns">Return</button>
    <button value="/reservations">Reserve</button>
    <button value="/payments">Pay fine</button>
    <button value="/calendar">Pass days</button>
    <button value="/shelf">Show shelf</button>
    <button value="/account">Show account</button>
  </p>
</form>
<p role="alert"></p>
<p><span id="caption"></span> <output></output></p>
<table>
  <thead><tr><th>On loan</th><th>Due in days</th></tr></thead>
  <tbody></tbody>
</table>
<script type="module">
  const $ = (selector) => document.querySelector(selector);
  function tell(caption, figure) {
    $("#caption").textContent = caption;
    $("output").value = figure;
  }
  const views = {
    "/members": ({ card }) => tell("Card number:", card),
    "/shelf": (copies) => tell("On the shelf:", copies),
    "/account"({ loans, fineCents }) {
      tell("Fine in cents:", fineCents);
      $("tbody").replaceChildren();
      for (const { title, dueInDays } of loans) {
        const row = $("tbody").insertRow();
        for (const text of [title, dueInDays]) row.insertCell().textContent = text;
      }
    },
  };
  $("form").addEventListener("submit", async (event) => {
    event.preventDefault();
    const { target: form, submitter: { value: path } } = event;
    form.ariaBusy = "true";
    const fields = Object.fromEntries(new FormData(form));
    const body = JSON.stringify({ ...fields, copies: +fields.copies, days: +fields.days });
    const response = ["/shelf", "/account"].includes(path)
      ? await fetch(path + "?" + new URLSearchParams(fields))
      : await fetch(path, { method: "POST", body });
    const trouble = response.ok ? {}
      : response.status < 500 ? await response.json()
      : { error: "Something went wrong." };
    $("[role=alert]").textContent = trouble.error ?? "";
    $("[role=alert]").dataset.reason = trouble.reason ?? "";
    tell("", "");
    if (response.ok && views[path]) views[path](await response.json());
    form.ariaBusy = "false";
  });
</script>
</html>`;
