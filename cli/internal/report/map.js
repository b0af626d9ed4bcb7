"use strict";
// Draws the map of a report. Times are in tenths of a second, and places in metres.
(() => {
  const byId = (id) => document.getElementById(id);
  const map = JSON.parse(byId("map-data").textContent);
  const outcomes = map.outcomes ?? [];
  const [canvas, slider, choice, play] = ["map", "time", "policy", "play"].map(byId);
  const pen = canvas.getContext("2d");
  const groupColours = ["#0072b2", "#e69f00", "#3c3c3c", "#cc79a7", "#56b4e9", "#7b5ea7"];
  const colours = { met: "#009e73", lost: "#d55e00", link: "#1c2430" };
  const colourOf = (group) => groupColours[group % groupColours.length];

  // placeOf returns where a node is at a time, or null if it is absent.
  function placeOf(node, t) {
    const path = node.paths.find((p) => p[0] <= t && t <= p[p.length - 3]);
    if (!path) return null;
    let low = 0;
    for (let high = path.length / 3 - 1; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (path[3 * middle] <= t) low = middle;
      else high = middle;
    }
    const [t0, x0, y0, t1 = t0, x1 = x0, y1 = y0] = path.slice(3 * low, 3 * low + 6);
    const part = t1 > t0 ? (t - t0) / (t1 - t0) : 0;
    return [x0 + part * (x1 - x0), y0 + part * (y1 - y0)];
  }

  // extent passes over the farthest few waypoints, so that one long trip does not shrink the city.
  function extent(axis) {
    const values = map.nodes.flatMap((n) => n.paths.flatMap((p) => p.filter((_, i) => i % 3 === axis))).sort((a, b) => a - b);
    const spare = Math.floor(values.length / 100);
    return [values[spare], values[values.length - 1 - spare]];
  }

  const [[west, east], [south, north]] = [extent(1), extent(2)];
  const ground = document.createElement("canvas");
  let scale = 1;
  const onScreen = ([x, y]) => [canvas.clientWidth / 2 + (x - (west + east) / 2) * scale, canvas.clientHeight / 2 - (y - (south + north) / 2) * scale];

  function dot(on, place, radius, colour, opacity) {
    on.globalAlpha = opacity;
    on.fillStyle = colour;
    on.beginPath();
    on.arc(...onScreen(place), radius, 0, 2 * Math.PI);
    on.fill();
  }

  // drawGround draws what never changes: the tracks, the coverage and the scale.
  function drawGround() {
    const [width, height, ratio] = [canvas.clientWidth, canvas.clientHeight, window.devicePixelRatio];
    for (const c of [canvas, ground]) {
      [c.width, c.height] = [width * ratio, height * ratio];
      c.getContext("2d").scale(ratio, ratio);
    }
    scale = 0.88 * Math.min(width / Math.max(100, east - west), height / Math.max(100, north - south));
    const on = ground.getContext("2d");
    on.strokeStyle = "#dfe3e9";
    for (const path of map.nodes.flatMap((n) => n.paths)) {
      on.beginPath();
      for (let i = 0; i < path.length; i += 3) on.lineTo(...onScreen([path[i + 1], path[i + 2]]));
      on.stroke();
    }
    for (const node of map.nodes.filter((n) => !n.mobile)) dot(on, node.paths[0].slice(1, 3), node.range * scale, "#56b4e9", 0.2);
    const metres = 10 ** Math.floor(Math.log10(200 / scale));
    on.globalAlpha = 1;
    on.fillStyle = "#515c6b";
    on.font = "12px sans-serif";
    on.fillRect(16, height - 16, metres * scale, 2);
    on.fillText(metres < 1000 ? `${metres} m` : `${metres / 1000} km`, 16, height - 22);
  }

  function drawRequests(now) {
    const requests = outcomes[choice.selectedIndex]?.requests ?? [];
    for (let i = 0; i < requests.length; i += 3) {
      const place = requests[i] <= now && placeOf(map.nodes[requests[i + 1]], requests[i]);
      if (place) dot(pen, place, 2, requests[i + 2] ? colours.met : colours.lost, 0.45);
    }
  }

  function drawLinks(now, places) {
    pen.globalAlpha = 0.75;
    pen.strokeStyle = colours.link;
    pen.beginPath();
    for (let i = 0; i < map.contacts.length; i += 4) {
      const [a, b] = [places[map.contacts[i]], places[map.contacts[i + 1]]];
      if (a && b && map.contacts[i + 2] <= now && now <= map.contacts[i + 3]) {
        pen.moveTo(...onScreen(a));
        pen.lineTo(...onScreen(b));
      }
    }
    pen.stroke();
  }

  function draw() {
    const now = Number(slider.value);
    const places = map.nodes.map((node) => placeOf(node, now));
    pen.globalAlpha = 1;
    pen.clearRect(0, 0, canvas.clientWidth, canvas.clientHeight);
    pen.drawImage(ground, 0, 0, canvas.clientWidth, canvas.clientHeight);
    drawRequests(now);
    drawLinks(now, places);
    map.nodes.forEach((node, i) => places[i] && dot(pen, places[i], node.mobile ? 4 : 5, colourOf(node.group), 1));
    const twoDigits = (n) => String(Math.floor(n)).padStart(2, "0");
    byId("clock").textContent = `${Math.floor(now / 36000)}:${twoDigits((now / 600) % 60)}:${twoDigits((now / 10) % 60)}`;
  }

  function addToLegend(label, colour) {
    const [entry, swatch] = [document.createElement("span"), document.createElement("i")];
    swatch.style.background = colour;
    entry.append(swatch, label);
    byId("legend").append(entry);
  }

  let timer = 0;
  play.onclick = () => {
    clearInterval(timer);
    const step = Math.ceil(map.duration / 3000);
    timer = timer ? 0 : setInterval(() => {
      slider.value = (Number(slider.value) + step) % map.duration;
      draw();
    }, 40);
    play.textContent = timer ? "Pause" : "Play";
  };
  for (const group of new Set(map.nodes.map((n) => n.group))) addToLegend(map.groups[group], colourOf(group));
  [["coverage", "#bfe0f3"], ["link", colours.link], ["request met", colours.met], ["request lost", colours.lost]].forEach((entry) => addToLegend(...entry));
  outcomes.forEach((o) => choice.add(new Option(o.policy)));
  choice.hidden = outcomes.length === 0;
  slider.max = map.duration;
  slider.value = map.duration / 2;
  slider.oninput = choice.onchange = draw;
  window.onresize = () => (drawGround(), draw());
  window.onresize();
})();
