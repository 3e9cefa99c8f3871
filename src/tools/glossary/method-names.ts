export const GLOSSARY_METHODS = ['model', 'mutual-information'] as const;
export type GlossaryMethod = (typeof GLOSSARY_METHODS)[number];
