export type { CorpusOptions } from './corpus/pairs.js';
export type { Translation } from './engines/engine.js';
export {
  type ComparedSystem,
  type CompareOptions,
  compareSystems,
  type SystemComparison,
} from './evaluation/bootstrap.js';
export { type EvaluateOptions, type Evaluation, evaluate } from './evaluation/evaluate.js';
export type { MetricName } from './evaluation/metrics/names.js';
export { sentenceScores } from './evaluation/sentence-scores.js';
export type { ExampleEdit, ExampleMatch } from './memory/recall.js';
export type { ClusterOptions } from './platform/cluster/options.js';
export { DataError, UsageError } from './platform/errors.js';
export type { Input } from './platform/files/input.js';
export type { Reporter } from './platform/reporter.js';
export type { Manifest } from './platform/store/manifest.js';
export { serve } from './server/lazy.js';
export type { ServeOptions, Server } from './server/serve.js';
export { exportLanguageModel, importLanguageModel } from './statistical/language-model/arpa/exchange.js';
export type { PerplexityReport } from './statistical/language-model/perplexity.js';
export {
  loadLanguageModel,
  type RecoveryReport,
  type TextLanguageModel,
} from './statistical/language-model/text-queries.js';
export { type LanguageModelOptions, trainLanguageModel } from './statistical/language-model/train.js';
export type { Symmetrization } from './statistical/translation-model/links/symmetrization-names.js';
export type { Link } from './text/link.js';
export type { Message, Origin, Warning } from './text/message/message.js';
export type { Token } from './text/tokenizer.js';
export { type Aligner, type AlignerOptions, type AlignOptions, align, loadAligner } from './tools/align/align.js';
export type { PairAlignment, TreeNode, WordLink } from './tools/align/output.js';
export {
  type AlignSentencesOptions,
  alignSentences,
  type SentenceAlignment,
  type SentenceGroup,
  type SentenceRun,
} from './tools/align-sentences/align-sentences.js';
export {
  buildGlossary,
  type Glossary,
  type GlossaryEntry,
  type GlossaryOptions,
  type GuideTree,
} from './tools/glossary/glossary.js';
export type { Completion } from './tools/predict/completion.js';
export {
  type EvaluatePredictorOptions,
  evaluatePredictor,
  type PredictorEvaluation,
} from './tools/predict/evaluate.js';
export { loadPredictor } from './tools/predict/load.js';
export type { Predictor } from './tools/predict/text-predictor.js';
export { type PredictorTrainOptions, trainPredictor } from './tools/predict/train.js';
export type { TrainOptions } from './training/settings.js';
export { train } from './training/train.js';
export { type TuneOptions, tune } from './training/tune.js';
export { inspectModel, type WordEntry } from './translator/inspect.js';
export { inspectWord } from './translator/inspect-word.js';
export {
  forget,
  type LearnedPair,
  type LearningReport,
  type LearnOptions,
  learn,
  learnedPairs,
} from './translator/learning/learn.js';
export { type PretranslateOptions, pretranslate } from './translator/pretranslate.js';
export { loadTranslator, type Translator, type TranslatorOptions } from './translator/translator.js';
