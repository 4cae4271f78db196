// The random value by which the server knows this browser's jobs. A cookie would not do: cross-site frames get none.

const HEADER = "X-Llna-Browser";
const STORAGE_KEY = "llna-browser";
const RANDOM_BYTES = 16;

/** Stands in for the stored value where the browser denies storage. */
const ofThisPageLoad = randomText();

function randomText() {
  const bytes = crypto.getRandomValues(new Uint8Array(RANDOM_BYTES)); // randomUUID is missing on plain HTTP
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Read each time, so that tabs which opened together agree. */
function identity() {
  try {
    const stored = localStorage.getItem(STORAGE_KEY);
    if (stored) return stored;
    localStorage.setItem(STORAGE_KEY, ofThisPageLoad);
  } catch {
    // The identity then lasts as long as the list of jobs does: for this page load.
  }
  return ofThisPageLoad;
}

/** Send the identity with every fetch from this server. Dash has no hook for the headers of its own requests. */
export function identifyBrowser() {
  const plainFetch = window.fetch.bind(window);
  window.fetch = (address, request) => {
    const isOwn = typeof address === "string" && address.startsWith("/") && !address.startsWith("//");
    if (!isOwn) return plainFetch(address, request);
    const headers = new Headers(request?.headers);
    headers.set(HEADER, identity());
    return plainFetch(address, { ...request, headers });
  };
}
