const elfMagic = 0x7f454c46;
const machO64Magic = 0xcffaedfe;
const peMagic = 0x50450000;

const processors = {
  linux: { 62: "x64", 183: "arm64" },
  darwin: { 16777223: "x64", 16777228: "arm64" },
  win32: { 34404: "x64", 43620: "arm64" },
};

/** The target that an ELF, Mach-O or PE header names, such as `linux-x64`. Any other file has none. */
export function targetOfExecutable(bytes) {
  if (bytes.length < 64) return undefined;
  const target = (system, processor) => `${system}-${processors[system][processor] ?? `processor ${processor}`}`;
  if (bytes.readUInt32BE(0) === elfMagic) return target("linux", bytes.readUInt16LE(18));
  if (bytes.readUInt32BE(0) === machO64Magic) return target("darwin", bytes.readUInt32LE(4));
  // A PE file starts with a DOS program, whose header ends with the offset of the real one.
  const header = bytes.readUInt32LE(60);
  const isPe =
    bytes.toString("latin1", 0, 2) === "MZ" && header + 6 <= bytes.length && bytes.readUInt32BE(header) === peMagic;
  return isPe ? target("win32", bytes.readUInt16LE(header + 4)) : undefined;
}
