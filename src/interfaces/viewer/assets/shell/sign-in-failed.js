// The page that the service shows when signing in with a provider fails. It only needs the user's theme.

import { find } from "../common/dom.js";
import { offerThemes } from "./theme.js";

offerThemes(find("#theme"));
