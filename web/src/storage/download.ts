/** A model's name as a file name that every system takes. */
export function fileStem(name: string): string {
  const stem = name.replace(/[^\p{L}\p{N}._-]+/gu, '_').replace(/^[._-]+|[._]+$/g, '');
  return [...stem].slice(0, 60).join('') || 'model';
}

export function download(fileName: string, content: Blob | string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(typeof content === 'string' ? new Blob([content]) : content);
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
