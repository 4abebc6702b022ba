"""Finds Chromium, and starts it without the parts that no test looks at."""

import os
import shutil

# Each new window would render its own toolbar and address bar, at twice the cost of a page.
WINDOW_FEATURES = (
    *("InitialWebUI", "PreloadTopChromeWebUI", "SpareRendererForSitePerProcess"),
    *("WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup", "WebUIOmniboxPopup", "WebUIReloadButton"),
)
# Chromium heeds only the last --disable-features, so ours repeats Playwright's.
PLAYWRIGHTS_FEATURES = (
    *("AimEnabled", "AvoidCorsURLLoaderRestartOnRedirect", "AvoidUnnecessaryBeforeUnloadCheckSync"),
    *("DestroyProfileOnBrowserClose", "HttpsFirstBalancedModeAutoEnable", "HttpsUpgrades"),
    *("LensOverlay", "MediaRouter", "NetworkTimeServiceQuerying", "OptimizationHints"),
    *("PaintHolding", "PreconnectToSearch", "SuppressFullscreenFromUnfocusedView"),
    "ThirdPartyStoragePartitioning",
)
LEAN = ("--disable-gpu", f"--disable-features={','.join(WINDOW_FEATURES + PLAYWRIGHTS_FEATURES)}")


def find_chromium():
    chosen = os.environ.get("VERAPROOF_TEST_CHROMIUM")
    names = filter(None, (chosen, "chromium", "chromium-browser", "google-chrome"))
    return next(filter(None, map(shutil.which, names)), None)
