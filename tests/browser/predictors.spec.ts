import { expect } from "@playwright/test";
import { HALF_RESOLUTION, test } from "./support/app";

test.use(HALF_RESOLUTION);

test("the panel switches the fit, and says which predictor wins on held-out pairs", async ({ app, page }) => {
  await app.open("?example=azure-america");
  const table = page.getByRole("table", { name: /^Cross-validated error/ });
  const shows = async (name: string) => {
    await app.ready();
    const { fit, settings, mesh } = await app.call("result");
    await expect(page.getByText(fit.held_out.verdict)).toBeVisible();
    await expect(table.getByRole("rowheader")).toHaveText([name, "Great circle", "Great circle + access"]);
    await expect(table.getByRole("cell").first()).toHaveText(
      `${Number(fit.held_out.geodesic.rms_ms.toPrecision(3))} ms`,
    );
    return { settings, mesh };
  };
  expect((await shows("Geodesic")).settings).toMatchObject({ fit: "curvature", base: "map" });

  await page.getByRole("button", { name: "Latency", exact: true }).click();
  await page.getByLabel("Access delays").check();
  const { settings, mesh } = await shows("Geodesic + access");
  expect(settings).toMatchObject({ fit: "latency", access_delays: true });
  expect(mesh.exaggeration).toBe(1);
  await expect(page.getByLabel("Smoothness", { exact: true })).toHaveAttribute(
    "aria-valuetext",
    `${settings.smoothness}`,
  );

  await page.getByRole("button", { name: "Ricci curvature", exact: true }).first().click();
  await page.getByRole("button", { name: "Globe", exact: true }).click();
  expect((await shows("Geodesic + access")).settings).toMatchObject({ fit: "curvature", base: "globe" });
});
