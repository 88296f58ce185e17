import { AxeBuilder } from "@axe-core/playwright";

/** Every rule in the light theme, and in the dark the only one that a theme can change. */
export async function accessibilityFindings(lab) {
  const findings = [];
  for (const [colorScheme, options] of [
    ["dark", { runOnly: ["color-contrast"] }],
    ["light", { rules: { "target-size": { enabled: true } } }],
  ]) {
    await lab.page.emulateMedia({ colorScheme });
    await lab.idle();
    const { violations } = await new AxeBuilder({ page: lab.page })
      .options({ resultTypes: ["violations"], ...options })
      .setLegacyMode()
      .analyze();
    findings.push(
      ...violations.map(({ id, nodes }) => `${colorScheme}: ${id}: ${nodes.length} × ${nodes[0].html.slice(0, 110)}`),
    );
  }
  return findings;
}
