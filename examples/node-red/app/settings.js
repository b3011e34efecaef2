// Node-RED's own settings: two users, a token for emptying it, and nothing that leaves this machine.
const { hashSync } = require("bcryptjs");

const user = (username, permissions) => ({
  username,
  permissions,
  password: hashSync(`${username}-password`, 4),
});

module.exports = {
  uiPort: process.env.PORT,
  uiHost: "127.0.0.1",
  flowFile: "flows.json",
  credentialSecret: false,
  adminAuth: {
    type: "credentials",
    users: [user("editor", "*"), user("viewer", "read")],
    tokens: (token) =>
      Promise.resolve(token === "housekeeping" ? { username: token, permissions: "*" } : null),
  },
  telemetry: { enabled: false, updateNotification: false },
  externalModules: { palette: { allowInstall: false } },
  editorTheme: { tours: false, palette: { catalogues: [] }, codeEditor: { lib: "ace" } },
};
