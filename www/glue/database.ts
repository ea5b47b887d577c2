// The drafts in IndexedDB. src/ui/navigation/ decides what is written; this only makes each write atomic.
import { type DBSchema, type IDBPDatabase, openDB } from "idb";

interface Schema extends DBSchema {
  /** By id. The record is JSON. */
  drafts: { key: string; value: { revision: string; record: string } };
  /** By the id of a draft and the number of a file. */
  texts: { key: [string, number]; value: string };
}

/** Safari has been known never to answer. */
const OPEN_TIMEOUT_MS = 6000;
const STORES = ["drafts", "texts"] as const;

let connection: Promise<IDBPDatabase<Schema>> | undefined;

function connect(): Promise<IDBPDatabase<Schema>> {
  const opening = openDB<Schema>("wherefore", 1, {
    upgrade: (created) => STORES.forEach((name) => created.createObjectStore(name)),
    // A later release wants to change the stores.
    blocking: () => void opening.then((opened) => opened.close()),
    terminated: () => (connection = undefined),
  });
  const timeout = new Promise<never>((_, reject) => setTimeout(() => reject(new Error("no answer")), OPEN_TIMEOUT_MS));
  // If it does open in the end, it serves from then on.
  opening.then(() => (connection = opening)).catch(() => {});
  return Promise.race([opening, timeout]);
}

const database = (): Promise<IDBPDatabase<Schema>> => (connection ??= connect());

const textsFrom = (id: string, firstFile: number): IDBKeyRange => IDBKeyRange.bound([id, firstFile], [id, Infinity]);

/** The record of each draft. */
export async function listDrafts(): Promise<string[]> {
  return (await (await database()).getAll("drafts")).map(({ record }) => record);
}

/** A draft's revision, its record, and then its texts. Empty if there is no such draft. */
export async function readDraft(id: string): Promise<string[]> {
  const transaction = (await database()).transaction(STORES);
  const [draft, texts] = await Promise.all([
    transaction.objectStore("drafts").get(id),
    transaction.objectStore("texts").getAll(textsFrom(id, 0)),
  ]);
  return draft ? [draft.revision, draft.record, ...texts] : [];
}

/**
 * Writes a draft if the stored revision is one of `replaces`, and says whether it did. A text that is undefined is
 * kept, so a draft that is not stored can be written only with all of its texts.
 */
export async function writeDraft(
  id: string,
  replaces: string[],
  revision: string,
  record: string,
  texts: (string | undefined)[],
): Promise<boolean> {
  const transaction = (await database()).transaction(STORES, "readwrite");
  const [drafts, files] = [transaction.objectStore("drafts"), transaction.objectStore("texts")];
  const write = async (): Promise<boolean> => {
    const stored = await drafts.get(id);
    if (stored ? !replaces.includes(stored.revision) : texts.includes(undefined)) return false;
    for (const [file, text] of texts.entries()) if (text !== undefined) await files.put(text, [id, file]);
    await files.delete(textsFrom(id, texts.length));
    await drafts.put({ revision, record }, id);
    return true;
  };
  const writeOrAbort = write().catch((error: unknown) => {
    if (!transaction.error) transaction.abort();
    throw error;
  });
  const [isWritten] = await Promise.all([writeOrAbort, transaction.done]);
  return isWritten;
}

export async function deleteDraft(id: string): Promise<void> {
  const transaction = (await database()).transaction(STORES, "readwrite");
  await Promise.all([
    transaction.objectStore("drafts").delete(id),
    transaction.objectStore("texts").delete(textsFrom(id, 0)),
    transaction.done,
  ]);
}

let hasAsked = false;

/** Asks the browser not to clear the site's data when the disk is short of room. Firefox asks the user in turn. */
export function askToKeepStorage(): void {
  if (hasAsked || window.top !== window) return;
  hasAsked = true;
  navigator.storage?.persist?.().catch(() => {});
}
