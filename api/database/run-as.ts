/** PostgreSQL refuses to run as root, so root runs it as `nobody`. */
export const RUN_AS = process.getuid?.() === 0 ? { uid: 65_534, gid: 65_534 } : undefined
