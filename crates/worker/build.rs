//! Names this build by a checksum of the code that both ends of a worker's messages depend on.

use std::path::Path;

fn add(path: &Path, checksum: &mut crc::Digest<u32>) -> std::io::Result<()> {
    if path.is_file() {
        checksum.update(&std::fs::read(path)?);
        return Ok(());
    }
    let mut children = std::fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    children.sort();
    children.iter().try_for_each(|child| add(child, checksum))
}

fn main() -> std::io::Result<()> {
    let algorithm = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
    let mut checksum = algorithm.digest();
    for folder in ["src", "../core/src", "../editor/src", "../import/src", "../report/src"] {
        println!("cargo::rerun-if-changed={folder}");
        add(Path::new(folder), &mut checksum)?;
    }
    println!("cargo::rustc-env=HEDGEPLAN_BUILD={:08x}", checksum.finalize());
    Ok(())
}
