// The one module that every page loads. Keep what it imports small, and `import()` the rest at first use.
import { mendControls } from "./accessibility.js";
import { leaveCaretsAlone } from "./caret.js";
import { llna } from "./classic.js";
import { toggleByKeyboard } from "./diagram.js";
import { followEvolutions } from "./evolution.js";
import { showJobs } from "./jobs/header.js";
import { keepRecent } from "./recent.js";
import { carryRulesOver } from "./resolution.js";
import { listenForFiles } from "./upload/choosing.js";
import { offerEditing } from "./watch/editing.js";
import { Grid } from "./watch/grid.js";
import { offerTools } from "./watch/tools.js";
import { offerUndo } from "./watch/undo.js";
import { offerZoom } from "./watch/zoom.js";

llna.watch.Grid = Grid;
listenForFiles();
showJobs();
carryRulesOver();
followEvolutions();
offerTools();
offerEditing();
offerUndo();
offerZoom();
mendControls();
leaveCaretsAlone();
keepRecent();
toggleByKeyboard();
