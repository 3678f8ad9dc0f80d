// The playground's tests, which share one build and one browser: `npm test` in playground/.

import { testEngine } from "./conformance.js";
import { testEditing } from "./editing.js";
import { testLearning } from "./learning.js";
import { testScreens } from "./screens.js";
import { testSharing } from "./sharing.js";
import { serve } from "./support.js";

const site = await serve();
for (const addTests of [testEditing, testSharing, testLearning, testScreens, testEngine]) addTests(site);
