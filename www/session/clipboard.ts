// Puts text on the clipboard.

/**
 * Call it within the click, since Safari refuses a write that follows an `await`. It resolves to whether that worked,
 * which it cannot on an insecure page or before Firefox 127.
 */
export async function copyToClipboard(text: Promise<string>): Promise<boolean> {
  const blob = text.then((ready) => new Blob([ready], { type: "text/plain" }));
  // The caller has the text too, and reports its failure.
  blob.catch(() => {});
  try {
    await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
    return true;
  } catch {
    return false;
  }
}
