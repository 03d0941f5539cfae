/** Another program's model in our language. */
export interface ImportedModel {
  /** It holds the notes too, as comments. */
  text: string;
  /** What was assumed or changed, each as a sentence. */
  notes: string[];
}
