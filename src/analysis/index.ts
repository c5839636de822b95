export { type EcmpRouting, routeByEcmp } from "./ecmp.js";
export { type ReportOptions, writeReport } from "./report/report.js";
