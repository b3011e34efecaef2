import type { Contract, ContractEntry, GivenContract } from "./extract.ts";

// It brings zod and the file system, which a spec file that only collects spans has no use for.
const folder = () => import("./contract-folder.ts");

/** Reads the contracts in a folder, one for each domain. A missing folder has none. */
export async function readContracts(dir: string): Promise<Contract[]> {
  return (await folder()).contractsIn(dir);
}

/** Reads a file that holds one entry, as {@linkcode writeContracts} writes it. */
export async function readContractFile(
  path: string,
): Promise<{ domain: string; entry: ContractEntry }> {
  return (await folder()).entryIn(path);
}

/** Writes each entry to `<dir>/<domain>/<slug>.contract.json`, as Aver for Node does, and gives the paths. */
export async function writeContracts(contract: GivenContract, dir: string): Promise<string[]> {
  return (await folder()).writeEntries(contract, dir);
}
