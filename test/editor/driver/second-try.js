export const launchMilliseconds = 240_000;

/**
 * An editor that fails to start says nothing about Callsight, so it is stopped and started once more. Nothing else in
 * the suite is retried: a test that passes only at times has found a fault.
 */
export async function startWithSecondTry(start, stop) {
  try {
    await inTime(start());
  } catch (error) {
    console.warn(`The editor did not start, and gets a second try. ${error}`);
    await stop();
    await inTime(start());
  }
}

function inTime(starting) {
  let timer;
  const late = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error("The editor took too long to start.")), launchMilliseconds);
  });
  return Promise.race([starting, late]).finally(() => clearTimeout(timer));
}
