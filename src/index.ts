export type { ClusterOptions } from './cluster/options.js';
export type { CorpusOptions } from './corpus/pairs.js';
export type { Link } from './decoder/sentence-decoder.js';
export { DataError, UsageError } from './errors.js';
export {
  type ComparedSystem,
  type CompareOptions,
  compareSystems,
  type SystemComparison,
} from './evaluation/bootstrap.js';
export { type EvaluateOptions, type Evaluation, evaluate } from './evaluation/evaluate.js';
export type { MetricName } from './evaluation/metrics/names.js';
export { sentenceScores } from './evaluation/sentence-scores.js';
export type { Input } from './files/input.js';
export {
  buildGlossary,
  type Glossary,
  type GlossaryEntry,
  type GlossaryOptions,
  type GuideTree,
} from './glossary/glossary.js';
export { exportLanguageModel, importLanguageModel } from './language-model/arpa/exchange.js';
export type { PerplexityReport } from './language-model/perplexity.js';
export { loadLanguageModel, type RecoveryReport, type TextLanguageModel } from './language-model/text-queries.js';
export { type LanguageModelOptions, trainLanguageModel } from './language-model/train.js';
export type { Completion } from './prediction/completion.js';
export { type EvaluatePredictorOptions, evaluatePredictor, type PredictorEvaluation } from './prediction/evaluate.js';
export { loadPredictor } from './prediction/load.js';
export type { Predictor } from './prediction/text-predictor.js';
export { type PredictorTrainOptions, trainPredictor } from './prediction/train.js';
export type { Reporter } from './reporter.js';
export {
  type AlignSentencesOptions,
  alignSentences,
  type SentenceAlignment,
  type SentenceGroup,
  type SentenceRun,
} from './sentence-alignment/align-sentences.js';
export { serve } from './server/lazy.js';
export type { ServeOptions, Server } from './server/serve.js';
export type { Manifest } from './store/manifest.js';
export type { Message, Origin, Warning } from './text/message.js';
export type { Token } from './text/tokenizer.js';
export type { TrainOptions } from './training/settings.js';
export { train } from './training/train.js';
export { type TuneOptions, tune } from './training/tune.js';
export type { Symmetrization } from './translation-model/links/symmetrization-names.js';
export { inspectModel, type WordEntry } from './translator/inspect.js';
export { inspectWord } from './translator/inspect-word.js';
export {
  forget,
  type LearnedPair,
  type LearningReport,
  type LearnOptions,
  learn,
  learnedPairs,
} from './translator/learned/learn.js';
export type { ExampleEdit, ExampleMatch } from './translator/line-memory.js';
export { type PretranslateOptions, pretranslate } from './translator/pretranslate.js';
export type { Translation } from './translator/translation.js';
export { loadTranslator, type Translator, type TranslatorOptions } from './translator/translator.js';
export { type Aligner, type AlignerOptions, type AlignOptions, align, loadAligner } from './word-alignment/align.js';
export type { PairAlignment, TreeNode, WordLink } from './word-alignment/output.js';
